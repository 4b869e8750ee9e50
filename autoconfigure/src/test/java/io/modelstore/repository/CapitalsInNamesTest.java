package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.StoreFixture;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Sort;

/** Java beans, Jackson and Spring Data each spell a name whose second letter is a capital in their own way. */
class CapitalsInNamesTest extends StoreFixture {

    record Inner(String yAxis) {}

    record Flat(Long id, String xCode, String URL, Inner inner) {}

    public static class InnerBean {
        private String yAxis;

        public String getYAxis() {
            return yAxis;
        }

        public void setYAxis(String yAxis) {
            this.yAxis = yAxis;
        }
    }

    public static class Bean {
        public Long id;
        public InnerBean inner = new InnerBean();
        public Flat flat;
        private String xCode;

        public String getXCode() {
            return xCode;
        }

        public void setXCode(String xCode) {
            this.xCode = xCode;
        }
    }

    record Code(String xCode) {}

    interface Flats extends ModelRepository<Flat, Long> {
        List<Flat> findByXCode(String code);

        List<Code> findDistinctByURLOrderByXCodeDesc(String url);

        long countByInnerYAxis(String axis);
    }

    interface Beans extends ModelRepository<Bean, Long> {
        long countByXCodeAndInnerYAxisAndFlatXCode(String code, String axis, String flat);

        List<Code> findByOrderByXCodeDesc();
    }

    @Test
    void ofARecord() {
        Flats flats = new ModelRepositoryFactory(store).getRepository(Flats.class);
        Flat b = flats.save(new Flat(1L, "b", "u", new Inner("up")));
        Flat a = flats.save(new Flat(2L, "a", "u", new Inner("down")));

        assertThat(flats.findByXCode("a")).containsExactly(a);
        assertThat(flats.findDistinctByURLOrderByXCodeDesc("u")).containsExactly(new Code("b"), new Code("a"));
        assertThat(flats.countByInnerYAxis("up")).isEqualTo(1);
        assertThat(flats.findAll(Sort.by("xCode"))).containsExactly(a, b);
    }

    @Test
    void ofABean() {
        Beans beans = new ModelRepositoryFactory(store).getRepository(Beans.class);
        for (String code : List.of("b", "a")) {
            Bean bean = new Bean();
            bean.setXCode(code);

            bean.inner.setYAxis("up");
            bean.flat = new Flat(1L, "f", null, null);
            beans.save(bean);
        }

        assertThat(beans.countByXCodeAndInnerYAxisAndFlatXCode("a", "up", "f")).isEqualTo(1);
        assertThat(beans.findByOrderByXCodeDesc()).containsExactly(new Code("b"), new Code("a"));
        assertThat(beans.findAll(Sort.by("xCode"))).extracting(Bean::getXCode).containsExactly("a", "b");
        assertThat(beans.findAll(Sort.by("XCode"))).extracting(Bean::getXCode).containsExactly("a", "b");
    }
}
