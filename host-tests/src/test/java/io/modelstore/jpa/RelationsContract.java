package io.modelstore.jpa;

import static io.modelstore.jpa.Firm.emp;
import static io.modelstore.jpa.Firm.named;
import static io.modelstore.jpa.Firm.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.jpa.Firm.Badge;
import io.modelstore.jpa.Firm.Dept;
import io.modelstore.jpa.Firm.Desk;
import io.modelstore.jpa.Firm.Emp;
import io.modelstore.jpa.Firm.Memo;
import io.modelstore.jpa.Firm.Plan;
import io.modelstore.jpa.Firm.Skill;
import io.modelstore.jpa.Firm.Step;
import io.modelstore.jpa.Firm.Tool;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Sort;

/** What JPA's relations do, whoever made their tables. Hibernate reads what the store has written. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RelationsContract {

    static final StoreSettings SETTINGS =
            StoreSettings.defaults().jpaAnnotations(true).strict(true);

    HibernateFile file;
    private ModelStore store;
    private List<String> schema;
    private Dept sales;
    private Dept legal;

    abstract HibernateFile createFile(Path folder);

    @BeforeAll
    void open(@TempDir Path folder) {
        file = createFile(folder);
        schema = file.schema();
        store = file.store(SETTINGS);
    }

    @AfterAll
    void close() {
        file.close();
    }

    @BeforeEach
    void fill() {
        file.deleteAllRows();
        sales = named(new Dept(), "Sales");
        legal = named(new Dept(), "Legal");
        sales.memos.addAll(List.of(named(new Memo(), "a"), named(new Memo(), "c"), named(new Memo(), "b")));
        sales.desks.add(named(new Desk(), "oak"));
        Skill typing = named(new Skill(), "typing");
        Skill filing = named(new Skill(), "filing");
        Emp cy = emp("Cy", 1, sales);
        cy.skills.addAll(List.of(typing, filing));
        cy.badge = named(new Badge(), "red");
        cy.badge.bearer = cy;
        cy.tools.add(named(new Tool(), "pen"));
        file.persist(sales, legal, typing, filing, cy, emp("Bo", 1, sales), emp("Di", 2, sales));
    }

    @AfterEach
    void theTablesKeepTheirDefinitions() {
        assertThat(file.schema()).isEqualTo(schema);
    }

    @Test
    void everyRelationLoadsInItsOrderWithOneObjectForEachRow() {
        Dept dept = load(Dept.class, "Sales");

        assertThat(names(dept.staff)).containsExactly("Di", "Bo", "Cy");
        assertThat(names(dept.memos)).containsExactly("c", "b", "a");
        assertThat(names(dept.desks)).containsExactly("oak");
        Emp cy = dept.staff.get(2);
        assertThat(cy.dept).isSameAs(dept);
        assertThat(cy.badge.bearer).isSameAs(cy);
        assertThat(dept.staff.get(0).badge).isNull();
        assertThat(names(cy.skills)).containsExactly("filing", "typing");
        assertThat(cy.skills).allSatisfy(skill -> assertThat(skill.experts).containsExactly(cy));
        assertThat(names(cy.tools)).containsExactly("pen");
    }

    @Test
    void childrenOfAOneWayCollectionAreInsertedEditedMovedAndRemoved() {
        Dept from = load(Dept.class, "Sales");
        Dept to = load(Dept.class, "Legal");
        List<Memo> memos = List.copyOf(from.memos);
        from.memos.removeAll(memos.subList(0, 2));
        to.memos.add(memos.get(0));
        memos.get(2).name = "edited";
        from.memos.add(named(new Memo(), "new"));
        from.desks.clear();

        store.saveAll(List.of(from, to));

        file.inHibernate(manager -> {
            assertThat(names(manager.find(Dept.class, sales.id).memos)).containsExactly("new", "edited");
            assertThat(names(manager.find(Dept.class, legal.id).memos)).containsExactly("c");
            assertThat(manager.find(Dept.class, sales.id).desks).isEmpty();
        });
        assertThat(column("select name from memo")).containsExactlyInAnyOrder("new", "edited", "c");
        assertThat(column("select name from desk")).as("no orphanRemoval").containsExactly("oak");
    }

    @Test
    void aRolledBackSaveCanBeRepeated() {
        Dept dept = load(Dept.class, "Legal");
        dept.memos.add(named(new Memo(), "new"));
        dept.staff.add(load(Emp.class, "Bo"));
        assertRefused(
                IllegalStateException.class,
                () -> store.inTransaction(() -> {
                    store.save(dept);
                    throw new IllegalStateException("rolled back");
                }),
                "rolled back");

        store.save(dept);
        store.save(dept.staff.get(0));

        assertThat(names(load(Dept.class, "Legal").memos)).containsExactly("new");
        assertThat(names(load(Dept.class, "Legal").staff)).containsExactly("Bo");
    }

    @Test
    void anOrphanCanJoinAnotherHolderInASaveOfItsOwn() {
        Dept from = load(Dept.class, "Sales");
        Dept to = load(Dept.class, "Legal");
        Memo memo = from.memos.iterator().next();
        from.memos.remove(memo);
        to.memos.add(memo);

        store.save(from);
        store.save(to);

        assertThat(names(load(Dept.class, "Legal").memos)).containsExactly("c");
    }

    @Test
    void aChildSavedByItselfStaysWithItsHolder() {
        Memo memo = load(Memo.class, "a");
        memo.name = "z";
        store.save(memo);

        assertThat(names(load(Dept.class, "Sales").memos)).containsExactly("z", "c", "b");
    }

    @Test
    void aStaleHolderKeepsWhatOthersDidMeanwhile() {
        Dept stale = load(Dept.class, "Sales");
        Dept fresh = load(Dept.class, "Sales");
        fresh.memos.add(named(new Memo(), "theirs"));
        fresh.memos.removeIf(memo -> memo.name.equals("a"));
        fresh.desks.get(0).name = "teak";
        store.save(fresh);

        stale.memos.add(named(new Memo(), "mine"));
        store.save(stale);

        assertThat(names(load(Dept.class, "Sales").memos)).containsExactly("theirs", "mine", "c", "b");
        assertThat(column("select name from desk")).containsExactly("teak");
    }

    @Test
    void withoutACascadeATargetIsOnlyLinked() {
        Emp bo = load(Emp.class, "Bo");
        Skill typing = load(Skill.class, "typing");
        typing.name = "not saved";
        bo.skills.add(typing);
        store.save(bo);

        assertThat(names(load(Emp.class, "Bo").skills)).containsExactly("typing");
        bo.skills.add(named(new Skill(), "unsaved"));
        assertRefused(InvalidDataAccessApiUsageException.class, () -> store.save(bo), "Emp.skills", "cascade");
        bo.skills.forEach(skill -> skill.id = 999L);
        bo.skills.remove(typing);
        assertRefused(DataIntegrityViolationException.class, () -> store.save(bo), "Skill", "999");
    }

    @Test
    void persistInsertsANewTargetAndLeavesAStoredOneAlone() {
        Emp cy = load(Emp.class, "Cy");
        cy.tools.get(0).name = "not saved";
        cy.tools.add(named(new Tool(), "ink"));
        store.save(cy);

        file.inHibernate(manager ->
                assertThat(names(manager.find(Emp.class, cy.id).tools)).containsExactlyInAnyOrder("pen", "ink"));
    }

    @Test
    void aTargetMovesBetweenTheJoinTableRowsOfTwoHoldersInAnyOrder() {
        Emp cy = load(Emp.class, "Cy");
        Emp bo = load(Emp.class, "Bo");
        bo.tools.add(cy.tools.get(0));
        assertRefused(DataIntegrityViolationException.class, () -> store.save(bo), "emp_tools");

        cy.tools.clear();
        store.saveAll(List.of(bo, cy));

        assertThat(names(load(Emp.class, "Bo").tools)).containsExactly("pen");
        assertThat(load(Emp.class, "Cy").tools).isEmpty();
    }

    @Test
    void eitherEndOfAManyToManyChangesItsJoinTable() {
        Skill typing = load(Skill.class, "typing");
        typing.experts.clear();
        typing.experts.add(load(Emp.class, "Bo"));
        store.save(typing);
        Emp di = load(Emp.class, "Di");
        di.skills.add(typing);
        store.save(di);

        file.inHibernate(manager ->
                assertThat(names(manager.find(Skill.class, typing.id).experts)).containsExactlyInAnyOrder("Bo", "Di"));
        assertThat(names(load(Emp.class, "Cy").skills)).containsExactly("filing");
    }

    @Test
    void anInverseEndThatWasNeverFilledRemovesNobody() {
        Skill fromAForm = named(new Skill(), "touch typing");
        fromAForm.id = load(Skill.class, "typing").id;
        store.save(fromAForm);

        assertThat(names(load(Skill.class, "touch typing").experts)).containsExactly("Cy");
    }

    @Test
    void aMemberThatAnInverseEndTookInCanBeSavedNext() {
        Dept to = load(Dept.class, "Legal");
        Emp bo = load(Emp.class, "Bo");
        Emp stale = load(Emp.class, "Bo");
        to.staff.add(bo);
        store.save(to);
        bo.grade = 7;
        store.save(bo);

        assertThat(file.find(Emp.class, bo.id).dept.name).isEqualTo("Legal");
        assertRefused(OptimisticLockingFailureException.class, () -> store.save(stale), "Emp");
    }

    @Test
    void theInverseOfAOneToOneIsReplacedAndCleared() {
        Emp cy = load(Emp.class, "Cy");
        cy.badge = named(new Badge(), "blue");
        store.save(cy);
        assertThat(file.find(Emp.class, cy.id).badge.name).isEqualTo("blue");
        assertThat(column("select name from badge")).containsExactly("blue");

        cy.badge = null;
        store.save(cy);
        assertThat(column("select name from badge")).isEmpty();
    }

    @Test
    void aRequiredReferenceIsNeverLeftNull() {
        assertRefused(DataIntegrityViolationException.class, () -> store.save(emp("Ed", 1, null)), "dept_id");

        Dept dept = load(Dept.class, "Sales");
        dept.staff.remove(0);
        assertRefused(DataIntegrityViolationException.class, () -> store.save(dept), "dept_id");
    }

    @Test
    void aCycleOfNewRowsIsBrokenAtItsOptionalReference() {
        Emp ed = emp("Ed", 1, named(new Dept(), "Mail"));
        ed.dept.headOfDept = ed;
        store.save(ed);

        assertThat(file.find(Emp.class, ed.id).dept.headOfDept.name).isEqualTo("Ed");
    }

    @Test
    void aDeleteCascadesWhereItIsToldToAndClearsItsJoinTables() {
        store.table(Emp.class).delete(load(Emp.class, "Cy"));

        assertThat(column("select name from badge union select name from tool")).isEmpty();
        assertThat(column("select 1 from emp_skills union select 1 from emp_tools"))
                .isEmpty();
        assertThat(column("select name from skill")).hasSize(2);

        store.table(Emp.class).deleteAll();
        store.table(Dept.class).deleteById(sales.id);
        assertThat(column("select name from memo union select name from desk")).isEmpty();
    }

    @Test
    void aModelThatIsStillReferredToCannotBeDeleted() {
        Skill typing = load(Skill.class, "typing");
        assertRefused(
                DataIntegrityViolationException.class,
                () -> store.table(Skill.class).delete(typing),
                "emp_skills.skills_id");
        assertRefused(
                DataIntegrityViolationException.class,
                () -> store.table(Dept.class).deleteAll(),
                "emp.dept_id");
        assertRefused(
                DataIntegrityViolationException.class,
                () -> store.table(Tool.class).deleteAll(),
                "emp_tools.tools_id");
    }

    @Test
    void removeFollowsAManyToOneRoundACycle() {
        Plan plan = named(new Plan(), "A");
        plan.fallback = named(new Plan(), "B");
        plan.fallback.fallback = plan;
        plan.fallback.steps.add(named(new Step(), "one"));
        store.save(plan);

        store.table(Plan.class).delete(plan);

        assertThat(column("select name from plans union select name from step")).isEmpty();
    }

    @Test
    void anOrderColumnKeepsTheOrderOfAList() {
        Plan plan = named(new Plan(), "A");
        List.of("x", "y", "z").forEach(name -> plan.steps.add(named(new Step(), name)));
        Tool pen = load(Tool.class, "pen");
        Tool ink = store.save(named(new Tool(), "ink"));
        plan.kit.addAll(List.of(pen, ink, pen));
        store.save(plan);

        Plan loaded = load(Plan.class, "A");
        Collections.reverse(loaded.steps);
        loaded.steps.remove(1);
        loaded.kit.remove(0);
        store.save(loaded);
        Step last = named(new Step(), "w");
        last.plan = loaded;
        store.save(last);

        assertThat(names(load(Plan.class, "A").steps)).containsExactly("z", "x", "w");
        assertThat(names(load(Plan.class, "A").kit)).containsExactly("ink", "pen");
        file.inHibernate(manager -> {
            assertThat(names(manager.find(Plan.class, plan.id).steps)).containsExactly("z", "x", "w");
            assertThat(names(manager.find(Plan.class, plan.id).kit)).containsExactly("ink", "pen");
        });
    }

    @Test
    void aListInAJoinTableMayRepeatAnElement() {
        Plan plan = named(new Plan(), "A");
        Desk oak = load(Desk.class, "oak");
        plan.bookedDesks.addAll(List.of(oak, oak, oak));
        store.save(plan);
        plan.bookedDesks.remove(0);
        store.save(plan);

        assertThat(names(load(Plan.class, "A").bookedDesks)).containsExactly("oak", "oak");
    }

    interface Emps extends ModelRepository<Emp, Long> {
        List<Emp> findBySkillsName(String name);

        List<Emp> findByDeptMemosName(String name);

        List<Emp> findByBadgeName(String name);

        List<Emp> findByBadgeIsNull(Sort sort);

        List<Emp> findByToolsIsEmptyAndDept(Dept dept);

        List<Emp> findByDeptIdAndSkillsContaining(Long id, Skill skill);
    }

    @Test
    void findersGoThroughEveryKindOfRelation() {
        Emps emps = new ModelRepositoryFactory(store).getRepository(Emps.class);

        assertThat(names(emps.findBySkillsName("typing"))).containsExactly("Cy");
        assertThat(emps.findByDeptMemosName("a")).hasSize(3);
        assertThat(emps.findByDeptMemosName("none")).isEmpty();
        assertThat(names(emps.findByBadgeName("red"))).containsExactly("Cy");
        assertThat(store.table(Emp.class).where("dept = ?", sales).count()).isEqualTo(3);
        assertThat(store.table(Emp.class).where("dept_id = ?", legal.id).count())
                .isZero();
        assertThat(names(emps.findByBadgeIsNull(Sort.by("name")))).containsExactly("Bo", "Di");
        assertThat(names(emps.findByToolsIsEmptyAndDept(sales))).containsExactly("Bo", "Di");
        assertThat(names(emps.findByDeptIdAndSkillsContaining(sales.id, load(Skill.class, "filing"))))
                .containsExactly("Cy");
        assertThat(names(emps.findAll(Sort.by("badge.name", "name")))).containsExactly("Bo", "Di", "Cy");
    }

    private <T extends Firm.Named> T load(Class<T> type, String name) {
        return store.findAll(type).stream()
                .filter(model -> model.name.equals(name))
                .findFirst()
                .orElseThrow();
    }

    private List<String> column(String sql) {
        return file.jdbc().queryForList(sql, String.class);
    }

    private List<?> rows() {
        return file.tables().stream()
                .map(table -> file.jdbc().queryForList("select * from " + table))
                .toList();
    }

    private void assertRefused(Class<? extends Exception> type, Runnable work, String... words) {
        List<?> before = rows();
        assertThatThrownBy(work::run).isInstanceOf(type).hasMessageContainingAll(words);
        assertThat(rows()).isEqualTo(before);
    }
}
