package io.modelstore.benchmarks.queries;

import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.autoconfigure.ModelStoreTransactionAutoConfiguration;
import io.modelstore.benchmarks.Workspace;
import io.modelstore.benchmarks.queries.Shop.Album;
import io.modelstore.benchmarks.queries.Shop.Item;
import io.modelstore.benchmarks.queries.Shop.Name;
import io.modelstore.benchmarks.queries.Shop.WishList;
import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;

/** ModelStore with default settings, called through repositories. */
final class RepositoryEntrant implements Entrant {

    interface Items extends ModelRepository<Item, Long> {
        Window<Item> findFirst20ByOrderByRankDesc(ScrollPosition position);

        List<Item> findBySkuStartingWith(String prefix);

        List<Item> findBySkuIgnoreCase(String sku);

        List<Item> findTop20ByOrderByStarsDesc();

        List<Item> findFirst20ByRankGreaterThan(long rank);

        List<Item> findTop20ByOrderByMakerNameDesc();

        List<Item> findByAt(OffsetDateTime at);

        List<Item> findTop20ByOrderByAtDesc();

        List<Item> findByPrice(BigDecimal price);

        List<Item> findTop20ByOrderByPrice();

        List<Item> findTop20ByOrderByStateDesc();

        List<Item> findByPriceBetween(BigDecimal lowest, BigDecimal highest);

        List<Item> findBySkuIn(Collection<String> skus);

        List<Item> findByMakerName(String name);
    }

    interface Albums extends ModelRepository<Album, Long> {
        List<Name> findNameById(long id);
    }

    interface WishLists extends ModelRepository<WishList, Long> {}

    @ImportAutoConfiguration({ModelStoreAutoConfiguration.class, ModelStoreTransactionAutoConfiguration.class})
    @EnableModelRepositories(considerNestedRepositories = true)
    static class Setup {}

    private final ConfigurableApplicationContext context;
    private final Items items;
    private final Albums albums;
    private final WishLists wishLists;
    private final WishList wishList;
    private Album album;

    RepositoryEntrant(Path file, Shop shop) {
        this.context = Workspace.start(Setup.class, file);
        this.items = context.getBean(Items.class);
        this.albums = context.getBean(Albums.class);
        this.wishLists = context.getBean(WishLists.class);
        ModelStore store = context.getBean(ModelStore.class);
        store.saveAll(shop.items());
        store.saveAll(shop.albums());
        store.save(shop.wishList());
        this.album = readEditedAlbum();
        this.wishList = readWishList();
    }

    @Override
    public List<?> run(Call call, Arguments arguments) {
        Item item = arguments.item();
        return switch (call) {
            case KEYSET -> scrollPast(arguments.scrolledTo());
            case STARTING_WITH -> items.findBySkuStartingWith(arguments.skuPrefix());
            case IGNORE_CASE -> items.findBySkuIgnoreCase(arguments.skuInUpperCase());
            case TOP_STARS -> items.findTop20ByOrderByStarsDesc();
            case GREATER_THAN -> items.findFirst20ByRankGreaterThan(item.rank());
            case TOP_MAKER_NAME -> items.findTop20ByOrderByMakerNameDesc();
            case BY_AT -> items.findByAt(item.at());
            case TOP_AT -> items.findTop20ByOrderByAtDesc();
            case BY_PRICE -> items.findByPrice(item.price());
            case TOP_PRICE -> items.findTop20ByOrderByPrice();
            case TOP_STATE -> items.findTop20ByOrderByStateDesc();
            case BETWEEN -> items.findByPriceBetween(item.price(), arguments.highestPrice());
            case IN -> items.findBySkuIn(arguments.skus());
            case BY_MAKER_NAME -> items.findByMakerName(item.maker().name());
            case PROJECTION -> albums.findNameById(Shop.LARGE_ALBUM);
            case CHANGE_FIELD -> {
                album = albums.save(album.withLongerSong(album.songs().size() / 2));
                yield List.of();
            }
            case APPEND_REF -> {
                wishLists.save(wishList.with(item.id()));
                yield List.of();
            }
        };
    }

    private List<Item> scrollPast(Item last) {
        ScrollPosition position = ScrollPosition.forward(Map.of("rank", last.rank(), "id", last.id()));
        return items.findFirst20ByOrderByRankDesc(position).getContent();
    }

    @Override
    public void removeAppendedRef() {
        wishLists.save(wishList);
    }

    @Override
    public Album readEditedAlbum() {
        return albums.findById(Shop.EDITED_ALBUM).orElseThrow();
    }

    @Override
    public WishList readWishList() {
        return wishLists.findById(Shop.WISH_LIST).orElseThrow();
    }

    @Override
    public void close() {
        context.close();
    }
}
