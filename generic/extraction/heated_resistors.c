/* Every resistor of a design at its own temperature. */
#include "base/memory.h"
#include "extraction/design_heat.h"
#include "extraction/wiring.h"
#include "wire/resistance.h"

typedef struct {
    const Design *design;
    const Temperature *temperature;
    size_t unplaced, guessed, misplaced, looped; /* nets */
} Heater;

bool check_design_temperature(const Temperature *temperature, Warnings *warnings, Error *error)
{
    temperature_warn(temperature, warnings);
    return temperature->kind != TEMPERATURE_PROFILE ||
           fail(error, ERROR_VALUE,
                "a profile runs along one segment; a design needs a number or a map");
}

/* The mean along the way from `start` to a run's end. */
static double heating_of(const Heater *heater, Point start, const Run *run)
{
    Layer layer = run_layer(heater->design, run);
    layer.resistance = 1;
    Point points[3];
    const Path path = bent_path(start, run->end, points);
    const double length = path_length(path);
    return length > 1e-6
               ? path_resistance(&layer, path, heater->temperature).total / length
               : layer_heating(&layer, temperature_at(heater->temperature, start, layer.tref));
}

static bool check_on_map(const Heater *heater, int32_t net, const Wiring *wiring, Error *error)
{
    const ThermalMap *map = heater->temperature->map;
    for (size_t i = 0; map && i < wiring->count; i++) {
        if (!map_holds(map, wiring->runs[i].end)) {
            char what[256];
            format_text(what, sizeof what, "net \"%.200s\"", net_name(heater->design, net));
            return map_fail_outside(map, what, wiring->runs[i].end, heater->design->die, error);
        }
    }
    return true;
}

/* `ohms` is zeroed room for the resistance that the wiring has of each resistor. */
static void heat_wiring(const Heater *heater, const RcNet *rc, const Wiring *wiring, double *ohms,
                        double *factors)
{
    const Run *runs = wiring->runs;
    double cold = 0, hot = 0;
    for (const Run *run = runs + 1; run < runs + wiring->count; run++) {
        const double heated = run->resistance * heating_of(heater, runs[run->parent].end, run);
        cold += run->resistance;
        hot += heated;
        if (run->resistor != NONE) {
            ohms[run->resistor] += run->resistance;
            factors[run->resistor] += heated;
        }
    }
    const double mean = cold > 0 ? hot / cold : heating_of(heater, runs->end, runs);
    for (size_t i = 0; i < rc->resistor_count; i++) {
        const Resistor *r = &heater->design->parasitics.resistors[rc->first_resistor + i];
        if (ohms[i] > 0) {
            factors[i] /= ohms[i];
        } else if (wiring->node_runs) { /* it closes a loop */
            factors[i] = heating_of(heater, runs[wiring->node_runs[r->a]].end,
                                    &runs[wiring->node_runs[r->b]]);
        } else {
            factors[i] = mean;
        }
    }
}

/* With no place, a net can follow only a temperature that is the same everywhere. */
static void heat_unplaced(Heater *heater, const RcNet *rc, double *factors)
{
    const bool on_map = heater->temperature->kind == TEMPERATURE_MAP;
    const Run nowhere = {.layer = NONE};
    for (size_t i = 0; i < rc->resistor_count; i++) {
        factors[i] = on_map ? 1 : heating_of(heater, nowhere.end, &nowhere);
    }
    heater->unplaced += on_map;
}

static int32_t root_of(const Design *design, int32_t net)
{
    int32_t rival;
    const int32_t source = net_source(design, net, NULL, &rival);
    return source == NONE ? design->nets[net].first_connection : source;
}

static bool heat_net(Heater *heater, const RcNet *rc, double *factors, Error *error)
{
    const int32_t root = rc->net == NONE ? NONE : root_of(heater->design, rc->net);
    if (root == NONE) {
        heat_unplaced(heater, rc, factors);
        return true;
    }
    Wiring wiring;
    double *ohms = NULL;
    const bool ok = wiring_of_net(heater->design, rc->net, root, &wiring, error) &&
                    check_on_map(heater, rc->net, &wiring, error) &&
                    ALLOCATE(ohms, rc->resistor_count, error);
    if (ok) {
        heat_wiring(heater, rc, &wiring, ohms, factors);
        heater->misplaced += wiring.misplaced;
        heater->guessed += wiring.guessed || wiring.unplaced_pin != NONE;
    }
    free(ohms);
    wiring_free(&wiring);
    return ok;
}

static bool check_layers(const Design *design, const Temperature *temperature, Error *error)
{
    for (int32_t i = NONE; i < (int32_t)design->technology.layer_names.count; i++) {
        const Layer layer = run_layer(design, &(Run){.layer = i});
        if (!layer_check_range(&layer, temperature_range(temperature, layer.tref), error)) {
            return false;
        }
    }
    return true;
}

static void warn_of_nets(const Heater *heater, bool ways_matter, Warnings *warnings)
{
    design_warn_of_tcr(heater->design, warnings);
    if (heater->unplaced > 0) {
        warn(warnings, "%zu nets of the SPEF have no place in the DEF, and keep their resistance",
             heater->unplaced);
    }
    if (heater->guessed > 0 && ways_matter) {
        warn(warnings, "%zu nets are not wholly placed and routed, and take their shortest way",
             heater->guessed);
    }
    if (heater->misplaced > 0 && ways_matter) {
        warn(warnings, "on %zu nets " MISPLACED_WARNING, heater->misplaced);
    }
    if (heater->looped > 0) {
        warn(warnings, "on %zu nets a loop of wire is opened", heater->looped);
    }
}

bool design_heat_resistors(const Design *design, const Temperature *temperature, double *factors,
                           WorkSpan span, Warnings *warnings, Error *error)
{
    if (!check_design_temperature(temperature, warnings, error) ||
        !check_layers(design, temperature, error)) {
        return false;
    }
    Heater heater = {design, temperature};
    for (size_t i = 0; i < design->parasitics.net_count; i++) {
        const RcNet *rc = &design->parasitics.nets[i];
        if (!work_step(span, i, design->parasitics.net_count, NETS_A_REPORT, error) ||
            (rc->resistor_count > 0 && !rc->superseded &&
             !heat_net(&heater, rc, factors + rc->first_resistor, error))) {
            return false;
        }
    }
    warn_of_nets(&heater, temperature->kind == TEMPERATURE_MAP, warnings);
    return true;
}

static bool heat_route(Heater *heater, int32_t net, Wiring *wiring, Factors *factors, Error *error)
{
    const Design *design = heater->design;
    if (!wiring_from_route(design, net, root_of(design, net), wiring, error) ||
        !wiring_check_layers(design, net, wiring, error) ||
        !check_on_map(heater, net, wiring, error)) {
        return false;
    }
    for (Run *run = wiring->runs + 1; run < wiring->runs + wiring->count; run++) {
        const double factor = heating_of(heater, wiring->runs[run->parent].end, run);
        run->resistance *= factor;
        *factors = (Factors){factors->count + 1, range_with(factors->range, factor)};
    }
    heater->guessed += wiring->guessed || wiring->unplaced_pin != NONE;
    heater->looped += wiring->looped;
    return true;
}

bool design_heat_routes(const Design *design, const Temperature *temperature, NetVisitor *visit,
                        void *context, Factors *factors, WorkSpan span, Warnings *warnings,
                        Error *error)
{
    *factors = (Factors){0, EMPTY_RANGE};
    Heater heater = {design, temperature};
    bool ok = check_design_temperature(temperature, warnings, error) &&
              check_layers(design, temperature, error);
    for (int32_t net = 0; ok && (size_t)net < design->net_names.count; net++) {
        ok = work_step(span, (size_t)net, design->net_names.count, NETS_A_REPORT, error);
        const Net *each = &design->nets[net];
        if (ok && each->first_connection != each->last_connection &&
            (each->rerouted || !design->parasitics.path)) {
            Wiring wiring;
            ok = heat_route(&heater, net, &wiring, factors, error);
            if (ok) {
                visit(context, net, &wiring);
            }
            wiring_free(&wiring);
        }
    }
    warn(warnings, ESTIMATE_WARNING);
    warn_of_nets(&heater, true, warnings);
    return ok;
}
