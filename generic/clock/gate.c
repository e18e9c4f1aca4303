#include "clock/gate.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/units.h"
#include "thermal/map.h"

const char *const edge_names[] = {"rise", "fall", NULL};

const Field threshold_fields[] = {
    {"crossing", offsetof(Thresholds, crossing)},
    {"slew_low", offsetof(Thresholds, slew_low)},
    {"slew_high", offsetof(Thresholds, slew_high)},
    {"slew_scale", offsetof(Thresholds, slew_scale)},
    {"library", offsetof(Thresholds, library)},
    {NULL},
};

const Field gate_fields[] = {
    {"capacitance", offsetof(Gate, capacitance)},
    {"resistance", offsetof(Gate, resistance)},
    {"delay", offsetof(Gate, delay)},
    {"tc", offsetof(Gate, tc)},
    {"tref", offsetof(Gate, tref)},
    {NULL},
};

bool thresholds_are_ordered(const Thresholds *t)
{
    return t->slew_low >= 0 && t->slew_low < t->crossing && t->crossing < t->slew_high &&
           t->slew_high <= 1 && t->slew_scale > 0;
}

/* The slew is that of one pole, from 10 to 90 %, as -max_slew estimates it. */
static bool tabulate_line(const Gate *gate, GateArc *arc, Error *error)
{
    const Thresholds thresholds = {0.5, 0.1, 0.9, 1, 0};
    const double slope = PS_PER_OHM_FF * gate->resistance;
    *arc = (GateArc){gate->capacitance, 0, thresholds, thresholds};
    if (!ALLOCATE(arc->corners, 1, error)) {
        return false;
    }
    arc->corner_count = 1;
    *arc->corners = (GateCorner){gate->tref,
                                 {1, 2, {0}, {0, 1}, {{gate->delay, gate->delay + slope}}},
                                 {1, 2, {0}, {0, 1}, {{0, log(9) * slope}}}};
    return true;
}

static bool copy_arc(const Gate *gate, Edge edge, GateArc *copy, Error *error)
{
    const GateArc *arc = &gate->arcs[gate->arcs[edge].corner_count ? edge : opposite_edge(edge)];
    if (arc->corner_count == 0) {
        return tabulate_line(gate, copy, error);
    }
    *copy = *arc;
    copy->rivals = NULL;
    copy->corners = duplicate(arc->corners, arc->corner_count, sizeof *arc->corners, error);
    if (copy->corners && arc->rival_count > 0) {
        copy->rivals = duplicate(arc->rivals, arc->rival_count * arc->corner_count,
                                 sizeof *arc->rivals, error);
    }
    return copy->corners && (copy->rivals || arc->rival_count == 0);
}

bool gate_copy(const Gate *from, Gate *to, Error *error)
{
    *to = *from;
    to->arcs[EDGE_RISE] = to->arcs[EDGE_FALL] = (GateArc){0};
    return copy_arc(from, EDGE_RISE, &to->arcs[EDGE_RISE], error) &&
           copy_arc(from, EDGE_FALL, &to->arcs[EDGE_FALL], error);
}

void gate_free(Gate *gate)
{
    for (Edge edge = 0; edge < EDGE_COUNT; edge++) {
        free(gate->arcs[edge].corners);
        free(gate->arcs[edge].rivals);
        gate->arcs[edge] = (GateArc){0};
    }
}

static bool check_arc(const Gate *gate, const GateArc *arc, Error *error)
{
    if (arc->corner_count > 0 &&
        !(thresholds_are_ordered(&arc->input) && thresholds_are_ordered(&arc->output))) {
        return fail(error, ERROR_VALUE, "the thresholds of gate \"%s\" are not in order",
                    gate->name);
    }
    const size_t count = arc->corner_count;
    for (size_t i = 0; i < count * (1 + arc->rival_count); i++) {
        const GateCorner *corner = i < count ? &arc->corners[i] : &arc->rivals[i - count];
        if (!table_is_ordered(&corner->delay) || !table_is_ordered(&corner->slew) ||
            (i % count > 0 && !(corner->temperature > corner[-1].temperature))) {
            return fail(error, ERROR_VALUE, "the tables of gate \"%s\" are not in rising order",
                        gate->name);
        }
    }
    return true;
}

bool gate_check(const Gate *gate, Error *error)
{
    for (const Field *field = gate_fields; field->name; field++) {
        if (!(fabs(field_value(gate, field)) <= MAX_MAGNITUDE)) {
            return fail(error, ERROR_VALUE, "gate \"%s\" has no valid %s", gate->name, field->name);
        }
    }
    const GateArc *rise = &gate->arcs[EDGE_RISE], *fall = &gate->arcs[EDGE_FALL];
    if (gate->capacitance < 0 || gate->resistance < 0 || rise->capacitance < 0 ||
        fall->capacitance < 0) {
        return fail(error, ERROR_VALUE, "gate \"%s\" has a negative value", gate->name);
    }
    return check_arc(gate, rise, error) && check_arc(gate, fall, error) &&
           check_celsius(gate->tref, error);
}

double gate_delay(const Gate *gate, double celsius, double load)
{
    return gate_heating(gate, celsius) * (gate->delay + PS_PER_OHM_FF * gate->resistance * load);
}

HeatedArc gate_arc_at(const Gate *gate, Edge input, double celsius)
{
    const GateArc *arc = &gate->arcs[input];
    double temperatures[MAX_GATE_CORNERS];
    for (size_t i = 0; i < arc->corner_count; i++) {
        temperatures[i] = arc->corners[i].temperature;
    }
    const Bracket between = bracket_on(temperatures, arc->corner_count, celsius);
    return (HeatedArc){&arc->corners[between.low], &arc->corners[between.high], between.fraction,
                       arc->corner_count > 1 ? 1 : gate_heating(gate, celsius)};
}

static double between_corners(const GateTable *below, const GateTable *above, double fraction,
                              double slew, double load)
{
    const double time = table_at(table_view(below), slew, load);
    return fraction == 0 ? time : blend(time, table_at(table_view(above), slew, load), fraction);
}

double arc_delay(const HeatedArc *arc, double slew, double load)
{
    return between_corners(&arc->below->delay, &arc->above->delay, arc->fraction, slew, load);
}

double arc_slew(const HeatedArc *arc, double slew, double load)
{
    return larger(between_corners(&arc->below->slew, &arc->above->slew, arc->fraction, slew, load),
                  0);
}
