/* A stage at the reference temperature: one driver, and the wire and pins up to the next buffers.
 */
#pragma once

#include "base/units.h"
#include "clock/tree.h"

/* A layer in the units of Elmore's sum. */
typedef struct {
    double r; /* ps/(fF um) */
    double c; /* fF/um */
} MetalRC;

static inline MetalRC metal_of(const Layer *layer)
{
    return (MetalRC){PS_PER_OHM_FF * layer->resistance, layer->capacitance};
}

static inline double metal_delay(MetalRC metal, double length, double load)
{
    return metal.r * length * (load + metal.c * length / 2);
}

/* The length of wire that adds `delay` ps between a driver of `resistance` ps/fF and `load` fF. */
static inline double metal_length(MetalRC metal, double resistance, double load, double delay)
{
    const double slope = metal.r * load + resistance * metal.c;
    return delay > 0 ? 2 * delay / (slope + sqrt(square(slope) + 2 * metal.r * metal.c * delay))
                     : 0;
}

/* What a point of a stage has below it. */
typedef struct {
    double load; /* fF */
    double lag;  /* ps to the farthest pin */
} Downstream;

static inline Downstream downstream_behind_wire(Downstream downstream, MetalRC metal, double length)
{
    return (Downstream){downstream.load + metal.c * length,
                        downstream.lag + metal_delay(metal, length, downstream.load)};
}

/* A driver, and the most that it may be asked for; INFINITY where there is no limit. */
typedef struct {
    double resistance; /* ps/fF */
    Downstream most;   /* its lag counts from inside the driver */
} RatedDriver;

#define UNLIMITED_DRIVE ((RatedDriver){0, {INFINITY, INFINITY}})

static inline bool drive_is_limited(const RatedDriver *drive)
{
    return isfinite(drive->most.load) || isfinite(drive->most.lag);
}

/* The share of its limits that `downstream` takes from a driver. */
static inline double drive_fill(const RatedDriver *drive, Downstream downstream)
{
    return larger(downstream.load / drive->most.load,
                  (drive->resistance * downstream.load + downstream.lag) / drive->most.lag);
}

/* The longest wire through which a driver can feed `downstream`. */
static inline double drive_reach(const RatedDriver *drive, MetalRC metal, Downstream downstream)
{
    const double by_load = larger(drive->most.load - downstream.load, 0) / metal.c;
    const double spare = drive->most.lag - drive->resistance * downstream.load - downstream.lag;
    return isfinite(spare)
               ? smaller(by_load, metal_length(metal, drive->resistance, downstream.load, spare))
               : by_load;
}
