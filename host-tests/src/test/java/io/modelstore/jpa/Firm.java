package io.modelstore.jpa;

import static jakarta.persistence.CascadeType.ALL;
import static jakarta.persistence.CascadeType.PERSIST;
import static jakarta.persistence.CascadeType.REMOVE;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderBy;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Entities with every kind of relation, mostly under JPA's default names. */
final class Firm {

    static final Class<?>[] ENTITIES = {
        Dept.class, Emp.class, Badge.class, Skill.class, Memo.class, Desk.class, Plan.class, Step.class, Tool.class
    };

    private Firm() {}

    @MappedSuperclass
    abstract static class Named {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        String name;
    }

    @Entity(name = "Dept")
    static class Dept extends Named {
        @OneToMany(mappedBy = "dept")
        @OrderBy("grade DESC, name")
        final List<Emp> staff = new ArrayList<>();

        @ManyToOne
        Emp headOfDept;

        @OneToMany(cascade = ALL, orphanRemoval = true)
        @JoinColumn(name = "dept_id", nullable = false)
        @OrderBy("name desc")
        final Set<Memo> memos = new HashSet<>();

        @OneToMany(cascade = ALL)
        @JoinColumn
        List<Desk> desks = new ArrayList<>();
    }

    @Entity(name = "Emp")
    static class Emp extends Named {
        @Version
        Integer version;

        int grade;

        @ManyToOne(optional = false, cascade = PERSIST)
        Dept dept;

        @OneToOne(mappedBy = "bearer", cascade = ALL, orphanRemoval = true)
        Badge badge;

        @ManyToMany
        @OrderBy("name")
        Set<Skill> skills = new HashSet<>();

        @OneToMany(cascade = {PERSIST, REMOVE})
        List<Tool> tools = new ArrayList<>();
    }

    @Entity(name = "Badge")
    static class Badge extends Named {
        @OneToOne
        @JoinColumn(name = "wornBy", nullable = false)
        Emp bearer;
    }

    @Entity(name = "Skill")
    static class Skill extends Named {
        @ManyToMany(mappedBy = "skills")
        Set<Emp> experts = new HashSet<>();
    }

    @Entity(name = "Memo")
    static class Memo extends Named {}

    @Entity(name = "Desk")
    static class Desk extends Named {}

    @Entity(name = "Tool")
    static class Tool extends Named {}

    @Entity(name = "WorkPlan")
    @Table(name = "plans")
    static class Plan extends Named {
        @OneToMany(mappedBy = "plan", cascade = ALL, orphanRemoval = true)
        @OrderColumn
        List<Step> steps = new ArrayList<>();

        @ManyToMany
        @JoinTable(name = "PlanKit", inverseJoinColumns = @JoinColumn(name = "tool"))
        @OrderColumn(name = "place")
        List<Tool> kit = new ArrayList<>();

        @ManyToMany
        List<Desk> bookedDesks = new ArrayList<>();

        @ManyToOne(cascade = ALL)
        Plan fallback;
    }

    @Entity(name = "Step")
    static class Step extends Named {
        @ManyToOne
        Plan plan;
    }

    static <T extends Named> T named(T entity, String name) {
        entity.name = name;
        return entity;
    }

    static Emp emp(String name, int grade, Dept dept) {
        Emp emp = named(new Emp(), name);
        emp.grade = grade;
        emp.dept = dept;
        return emp;
    }

    static List<String> names(Collection<? extends Named> entities) {
        return entities.stream().map(entity -> entity.name).toList();
    }
}
