#include "thermal/links.h"

#include "base/memory.h"

bool links_add(Links *links, size_t from, size_t to, double conductance, Error *error)
{
    if (!RESERVE(links->items, links->capacity, links->count + 1, error)) {
        return false;
    }
    links->items[links->count++] = (Link){(uint32_t)from, (uint32_t)to, conductance};
    return true;
}

void links_conduct(const Links *links, const double *rise, double *heat)
{
    for (size_t i = 0; i < links->count; i++) {
        const Link link = links->items[i];
        const double watts = link.conductance * (rise[link.from] - rise[link.to]);
        heat[link.from] += watts;
        heat[link.to] -= watts;
    }
}
