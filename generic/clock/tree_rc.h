/* The resistance and capacitance of a tree's wires. Every wire has them: from its layer and its
 * path, or from the parasitics that extraction found for it. */
#pragma once

#include "clock/tree.h"
#include "wire/resistance.h"

/* The capacitance (fF) that is spread along a wire. Extraction lumps all of it at the end. */
static inline double wire_capacitance(const Tree *tree, size_t wire)
{
    return tree->parasitics
               ? 0
               : tree_layer(tree, wire)->capacitance * path_length(tree_path(tree, wire));
}

/* The capacitance (fF) lumped at a wire's end: its sink, its gate's input and its parasitic. */
double wire_end_capacitance(const Tree *tree, size_t wire);

/* All that the children of a wire present to its end, or to the gate there (fF). */
double driven_load(const Tree *tree, const double *load, size_t wire);

/* Fills in the fF at and beyond each wire's end, as far as the next gates' inputs. */
void tree_loads(const Tree *tree, double *load);

/* Of a wire at the die's temperature. An extracted resistor takes the mean along its path. */
Resistance wire_resistance(const Tree *tree, size_t wire, const Temperature *temperature);

/* A wire as a timer sees it is a chain of pi sections. Each shares its capacitance between its
 * ends so that the Elmore delay is exact at any temperature. */
typedef struct {
    double ohms;
    double near, far; /* fF */
} PiSection;

enum { MAX_PI_SECTIONS = 16 };

size_t wire_section_count(const Tree *tree, size_t wire);

/* The section that starts after `step` others. It leaves out the pin at the wire's end. */
PiSection wire_section(const Tree *tree, size_t wire, size_t step, const Temperature *temperature);

/* The capacitance of the pin at a wire's end, which may grow with temperature. */
typedef struct {
    double load;  /* fF at tref */
    double slope; /* fF/C */
    double tref;  /* C */
} PinLoad;

/* For the edge that reaches it. */
PinLoad wire_pin_load(const Tree *tree, size_t wire, Edge edge);

static inline double pin_load_at(PinLoad pin, const Temperature *temperature, Point at)
{
    return pin.slope == 0
               ? pin.load
               : pin.load + pin.slope * (temperature_at(temperature, at, pin.tref) - pin.tref);
}

/* How the pin at a wire's end measures that edge; NULL if as its driver does. */
const Thresholds *wire_pin_thresholds(const Tree *tree, size_t wire, Edge edge);

/* How the slew at the tree's root is measured. */
Thresholds tree_port_thresholds(const Tree *tree);
