/* What lies between a die's transistors and the air, as in HotSpot. */
#pragma once

#include "thermal/map.h"

typedef struct {
    double thickness;     /* um */
    double conductivity;  /* W/(m K) */
    double heat_capacity; /* J/(m^3 K) */
} PackageSlab;

/* HotSpot counts this much of every heat capacity, since one node stands for a whole thickness. */
#define HOTSPOT_LUMPING 0.333

/* HotSpot 7 joins a cell to its neighbours along x by the resistance along y, and the reverse. On
 * cells that are not square, that makes heat spread further one way than the other. */
typedef enum { LATERAL_PHYSICAL, LATERAL_HOTSPOT7 } LateralModel;

/* The spreader and the sink are squares, centred on the die. A setting not yet made is NAN. */
typedef struct {
    PackageSlab chip, interface, spreader, sink;
    double spreader_side, sink_side; /* um */
    double r_convec;                 /* K/W, from the whole sink to the air */
    double c_convec;                 /* J/K, of the sink's fins */
    double lumping;                  /* the share of each heat capacity that counts */
    double ambient;                  /* C */
    LateralModel lateral;
} Package;

/* Makes the settings not yet made those of a bare die under a coating, which loses `htc` W/(m^2 K)
 * to the air. */
void package_leave_bare(Package *package, Box die, PackageSlab coating, double htc);

/* Gives a slab those properties of another that it lacks. */
void slab_complete(PackageSlab *slab, PackageSlab usual);

/* Gives HotSpot's defaults to the settings not yet made. */
void package_complete(Package *package);

/* Fails unless the die fits the spreader, and the spreader the sink. */
bool package_check(const Package *package, Box die, Error *error);

/* Warns of settings that look to be in HotSpot's units where ours are due, or the reverse. */
void package_warn(const Package *package, Warnings *warnings);

/* W/K along a square of the slab, and through `area` um^2 of it. */
double slab_sheet_conductance(PackageSlab slab);
double slab_conductance(PackageSlab slab, double area);

/* K/W from the near face of `area` um^2 of the sink to the air. */
double package_to_air(const Package *package, double area);

/* In J/K, of `area` um^2 of a slab, and of the sink with its fins. */
double package_capacity(const Package *package, PackageSlab slab, double area);
double package_sink_capacity(const Package *package, double area);

/* The package beyond one side of the die has a node in the spreader, one under it in the sink, and
 * one in the sink's outer ring. */
enum { OVERHANG_SPREADER, OVERHANG_SINK, OVERHANG_RING, OVERHANG_NODES };

/* Resistances are in K/W. */
typedef struct {
    double spreader_in, sink_in;       /* from the die's edge to the first two nodes */
    double between, outward;           /* from the first node to the second, and on to the third */
    double sink_to_air, ring_to_air;   /* from the last two */
    double capacities[OVERHANG_NODES]; /* J/K */
} Overhang;

/* Beyond a side that is `along` um long, of a die that is `across` um from it to the far side. */
Overhang package_overhang(const Package *package, double along, double across);

/* K/W from the centre of a cell at that side to the overhang's first two nodes. */
typedef struct {
    double spreader, sink;
} EdgeLeads;

/* The die has `count` cells along the side, and `steps` across. */
EdgeLeads package_edge_leads(const Package *package, double along, double across, size_t count,
                             size_t steps);
