#include "design/technology.h"

#include <string.h>

#include "base/memory.h"
#include "base/units.h"
#include "wire/materials.h"

#define LORENZ_NUMBER 2.44 /* (W/(m K)) (uohm cm) / K */

void technology_free(Technology *technology)
{
    names_free(&technology->layer_names);
    names_free(&technology->via_names);
    names_free(&technology->rule_names);
    names_free(&technology->width_names);
    free(technology->layers);
    free(technology->vias);
    free(technology->widths);
}

int32_t technology_add_layer(Technology *technology, const char *name, Error *error)
{
    const size_t count = technology->layer_names.count;
    if (count == MAX_TECH_LAYERS || strlen(name) >= NAME_SIZE) {
        error_set(error, ERROR_LIMIT, "at most %d layers are read, with names of up to %d bytes",
                  MAX_TECH_LAYERS, NAME_SIZE - 1);
        return NONE;
    }
    if (!RESERVE(technology->layers, technology->layer_capacity, count + 1, error)) {
        return NONE;
    }
    TechLayer *layer = &technology->layers[count];
    *layer = (TechLayer){.wire = layer_blank()};
    format_text(layer->wire.name, sizeof layer->wire.name, "%s", name);
    return names_intern(&technology->layer_names, name, error);
}

int32_t technology_add_via(Technology *technology, const char *name, Error *error)
{
    const size_t count = technology->via_names.count;
    const int32_t via = RESERVE(technology->vias, technology->via_capacity, count + 1, error)
                            ? names_intern(&technology->via_names, name, error)
                            : NONE;
    if (via != NONE) {
        technology->vias[via] = BLANK_VIA;
    }
    return via;
}

void via_add_shape(const Technology *technology, Via *via, int32_t layer)
{
    if (technology->layers[layer].kind == LAYER_CUT) {
        via->cut = layer;
        via->cuts++;
        return;
    }
    via->bottom = via->bottom == NONE || layer < via->bottom ? layer : via->bottom;
    via->top = layer > via->top ? layer : via->top;
}

double via_resistance(const Technology *technology, const Via *via)
{
    const double of_cuts =
        via->cut == NONE ? 0 : technology->layers[via->cut].cut_resistance / larger(via->cuts, 1);
    return given_or(via->resistance, of_cuts);
}

static NumberText width_key(int32_t rule, int32_t layer)
{
    NumberText key;
    format_text(key.text, sizeof key.text, "%d %d", rule, layer);
    return key;
}

bool technology_set_width(Technology *technology, int32_t rule, int32_t layer, double width,
                          Error *error)
{
    const size_t count = technology->width_names.count;
    const int32_t entry =
        RESERVE(technology->widths, technology->width_capacity, count + 1, error)
            ? names_intern(&technology->width_names, width_key(rule, layer).text, error)
            : NONE;
    if (entry != NONE) {
        technology->widths[entry] = width;
    }
    return entry != NONE;
}

double technology_width(const Technology *technology, int32_t rule, int32_t layer)
{
    const int32_t entry =
        rule == NONE ? NONE : names_find(&technology->width_names, width_key(rule, layer).text);
    return entry == NONE ? 0 : technology->widths[entry];
}

int32_t technology_routing_layer(const Technology *technology, const char *name, Error *error)
{
    const int32_t found = names_find(&technology->layer_names, name);
    if (found != NONE && technology->layers[found].kind == LAYER_ROUTING) {
        return found;
    }
    char list[MESSAGE_SIZE / 2] = "";
    for (size_t i = 0; i < technology->layer_names.count; i++) {
        if (technology->layers[i].kind == LAYER_ROUTING) {
            const size_t length = strlen(list);
            format_text(list + length, sizeof list - length, " %s",
                        technology->layers[i].wire.name);
        }
    }
    error_set(error, ERROR_VALUE, "no routing layer \"%.200s\": the LEF files have%s", name,
              *list ? list : " none");
    return NONE;
}

Layer technology_wire(const Technology *technology, int32_t layer, double width)
{
    const TechLayer *known = &technology->layers[layer];
    Layer wire = known->wire;
    if (width > 0 && fabs(width / wire.width - 1) > 1e-6) {
        wire.resistance *= wire.width / width;
        wire.capacitance += known->area_capacitance * (width - wire.width);
        wire.width = width;
    }
    return wire;
}

bool technology_override(Technology *technology, const Layer *wire, Error *error)
{
    const int32_t layer = technology_routing_layer(technology, wire->name, error);
    if (layer == NONE) {
        return false;
    }
    Layer *known = &technology->layers[layer].wire;
    const Layer before = *known;
    for (const Field *field = layer_fields; field->name; field++) {
        *field_of(known, field) = given_or(field_value(wire, field), field_value(&before, field));
    }
    known->resistivity = NAN; /* it follows from the rest */
    if (wire->tcr == 0) {     /* which a layer holds when given none */
        known->tcr = known->tref = NAN;
    }
    return true;
}

/* By the Wiedemann-Franz law. */
static double thermal_conductivity(const Layer *wire)
{
    const double resistivity =
        wire->resistance * wire->width * wire->thickness / OHM_UM_PER_UOHM_CM;
    return LORENZ_NUMBER * (wire->tref + ZERO_CELSIUS) / resistivity;
}

void technology_finish(Technology *technology, double tcr, double tref)
{
    /* In a typical stack the lowest metal stands six of its widths above the substrate, and each
     * metal has as much oxide over it as it is thick. */
    double height = NAN;
    for (size_t i = 0; i < technology->layer_names.count; i++) {
        Layer *wire = &technology->layers[i].wire;
        wire->tcr = given_or(wire->tcr, tcr);
        wire->tref = given_or(wire->tref, tref);
        if (technology->layers[i].kind == LAYER_ROUTING && given(wire->thickness)) {
            const bool described = given(wire->conductance) ||
                                   given(wire->height + wire->k_dielectric + wire->k_metal);
            wire->cooling_estimated = described ? wire->cooling_estimated : 1;
            wire->height = given_or(wire->height, given_or(height, 6 * wire->width));
            wire->k_dielectric =
                given_or(wire->k_dielectric, dielectrics[DIELECTRIC_OXIDE].conductivity);
            wire->k_metal = given_or(wire->k_metal, thermal_conductivity(wire));
            height = wire->height + 2 * wire->thickness;
        }
    }
}

int32_t layer_above(const Technology *technology, int32_t layer)
{
    for (int32_t above = layer + 1; (size_t)above < technology->layer_names.count; above++) {
        if (technology->layers[above].kind == LAYER_ROUTING) {
            return above;
        }
    }
    return layer;
}
