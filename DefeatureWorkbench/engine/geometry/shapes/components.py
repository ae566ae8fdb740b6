"""Connected components."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

Item = TypeVar("Item", bound=Hashable)


def components(links: Mapping[Item, Iterable[Hashable]]) -> list[list[Item]]:
    """Group the items that share a link, directly or through others. The given order is kept."""
    parents = {item: item for item in links}

    def root(item: Item) -> Item:
        while parents[item] != item:
            parents[item] = parents[parents[item]]
            item = parents[item]
        return item

    holders: dict[Hashable, Item] = {}
    for item, its_links in links.items():
        for link in its_links:
            parents[root(item)] = root(holders.setdefault(link, item))
    groups: dict[Item, list[Item]] = {}
    for item in links:
        groups.setdefault(root(item), []).append(item)
    return list(groups.values())
