/* The options that describe a chip and its package. */
#include "tcl/design/design_commands.h"
#include "tcl/thermal/chip_setup.h"
#include "tcl/thermal/map_commands.h"

static const OptionType lateral_type = CHOICE_TYPE("physical", "hotspot7");

/* The defaults are package_complete's, since -config comes between them and the user. */
static const Option package_options[] = {
    {"-ambient", &celsius_type, offsetof(Package, ambient), "C", NULL, "of the air; otherwise 45"},
    {"-r_convec", &nonnegative_type, offsetof(Package, r_convec), "K/W", NULL,
     "from the sink to the air; otherwise 0.1"},
    {"-chip_thickness", &positive_type, offsetof(Package, chip.thickness), "um", NULL,
     "of the silicon; otherwise 150"},
    {"-k_chip", &positive_type, offsetof(Package, chip.conductivity), "W/(m K)", NULL,
     "its conductivity; otherwise 100"},
    {"-interface_thickness", &positive_type, offsetof(Package, interface.thickness), "um", NULL,
     "of the layer between chip and spreader; otherwise 20"},
    {"-k_interface", &positive_type, offsetof(Package, interface.conductivity), "W/(m K)", NULL,
     "its conductivity; otherwise 4"},
    {"-spreader_side", &positive_type, offsetof(Package, spreader_side), "um", NULL,
     "of the square heat spreader; otherwise 30000"},
    {"-spreader_thickness", &positive_type, offsetof(Package, spreader.thickness), "um", NULL,
     "its thickness; otherwise 1000"},
    {"-k_spreader", &positive_type, offsetof(Package, spreader.conductivity), "W/(m K)", NULL,
     "its conductivity; otherwise 400"},
    {"-sink_side", &positive_type, offsetof(Package, sink_side), "um", NULL,
     "of the square heat sink; otherwise 60000"},
    {"-sink_thickness", &positive_type, offsetof(Package, sink.thickness), "um", NULL,
     "its thickness; otherwise 6900"},
    {"-k_sink", &positive_type, offsetof(Package, sink.conductivity), "W/(m K)", NULL,
     "its conductivity; otherwise 400"},
    {"-lateral", &lateral_type, offsetof(Package, lateral), NULL, "physical",
     "hotspot7 swaps a cell's resistances along x and y, as that release does"},
    {NULL},
};

static const OptionType detail_type = CHOICE_TYPE("off", "on");

const Option chip_options[] = {
    {"-floorplan", &file_type, offsetof(ChipQuery, floorplan_path), NULL, NULL,
     "a HotSpot or PACT floorplan, which gives the die and its blocks"},
    {"-stack", &file_type, offsetof(ChipQuery, settings.stack_path), NULL, NULL,
     "a HotSpot or PACT layer file, which gives several layers and the floorplan of each"},
    {"-design", &design_type, offsetof(ChipQuery, design), NULL, NULL,
     "a placed design, which gives the die and its instances"},
    {"-die", &box_type, offsetof(ChipQuery, die), NULL, NULL,
     "the die; with -floorplan or -stack, the box to lay the solved map over"},
    {"-layer", &index_type, offsetof(ChipQuery, layer), NULL, NULL,
     "the layer to map, from 0; the spreader and the sink follow the last. Otherwise the first "
     "that has power"},
    {"-power_layer", &index_type, offsetof(ChipQuery, power_layer), NULL, NULL,
     "the layer of a stack that boxes and instances heat; otherwise the first that has power"},
    {"-config", &file_type, offsetof(ChipQuery, config_path), NULL, NULL,
     "a HotSpot or PACT configuration, for the grid, package and leakage that options leave open"},
    {"-materials", &file_type, offsetof(ChipQuery, materials_path), NULL, NULL,
     "a HotSpot materials file, for the materials that -config or -stack names"},
    {"-grid", &grid_shape_type, offsetof(ChipQuery, settings.grid), NULL, NULL,
     "cells of the map, in any shape; otherwise 64 x 64"},
    OPTION_GROUP(package_options, offsetof(ChipQuery, settings.package)),
    {"-detailed_3D", &detail_type, offsetof(ChipQuery, settings.detail), NULL, NULL,
     "joins the layers as HotSpot's option of that name does; otherwise on if a HotSpot layer file "
     "has several dies or a block of its own material"},
    {"-leakage", &nonnegative_type, offsetof(ChipQuery, leakage.watts), "W", NULL,
     "further power at -leakage_tref, even over the dies, which rises with each cell's "
     "temperature"},
    {"-leakage_tref", &celsius_type, offsetof(ChipQuery, leakage.tref), "C", NULL,
     "where -leakage holds; otherwise 25"},
    {"-leakage_tc", &nonnegative_type, offsetof(ChipQuery, leakage.growth), "1/C", NULL,
     "leakage goes as exp(tc (T - tref)); otherwise 0.036"},
    {NULL},
};

const Option capacity_options[] = {
    {"-p_chip", &positive_type, offsetof(Package, chip.heat_capacity), "J/(K m^3)", NULL,
     "heat capacity of the silicon; otherwise 1.75e6"},
    {"-p_interface", &positive_type, offsetof(Package, interface.heat_capacity), "J/(K m^3)", NULL,
     "of the layer between chip and spreader; otherwise 4e6"},
    {"-p_spreader", &positive_type, offsetof(Package, spreader.heat_capacity), "J/(K m^3)", NULL,
     "of the spreader; otherwise 3.55e6"},
    {"-p_sink", &positive_type, offsetof(Package, sink.heat_capacity), "J/(K m^3)", NULL,
     "of the sink; otherwise 3.55e6"},
    {"-c_convec", &nonnegative_type, offsetof(Package, c_convec), "J/K", NULL,
     "of the sink's fins; otherwise 140.4"},
    {"-lumping", &positive_type, offsetof(Package, lumping), "FACTOR", NULL,
     "on every heat capacity; otherwise HotSpot's 0.333, or 1 with PACT's files"},
    {NULL},
};
