/* Repeaters is dynamic programming over a few sites around each repeater. The sites first span the
 * neighbouring stages, so that a repeater can leap a hot spot, and then close in. */
#include "wire/repeaters.h"

#include "base/memory.h"
#include "base/units.h"

#define DISTRIBUTED 0.4 /* Banerjee's a: the 50 % delay of a line over its RC */
#define LUMPED 0.7      /* and b: the same of a lumped RC */
#define PRECISION 1e-6  /* of a position, in stages */

enum { REACH = 12, SITES = 2 * REACH + 1, MAX_ROUNDS = 200 };

/* Where a repeater may stand. */
typedef struct {
    double x;
    Resistance behind; /* of the line from its start */
    double r0;
    double delay; /* the least from the start to here */
    int previous; /* the site of the repeater before, on that way */
} RepeaterSite;

typedef struct {
    RepeaterSite sites[SITES];
    RepeaterSite chosen;
} Repeater;

typedef struct {
    const SettledSegment *line;
    const Inverter *unit;
    double fixed_size;
    Repeater *repeaters; /* and last the load */
    size_t count;
    double size;
    WorkSpan span;
    size_t rounds; /* for every count tried so far */
} RepeaterChain;

static double stage_delay(const Layer *layer, const Inverter *unit, double r0, double size,
                          double length, Resistance r)
{
    const double c = layer->capacitance;
    const double gate = r0 * (unit->c0 + unit->cp + c * length / size);
    return PS_PER_OHM_FF * (LUMPED * (gate + r.total * size * unit->c0) +
                            2 * DISTRIBUTED * c * (r.total * length - r.moment));
}

static RepeaterStage best_stage(const Layer *layer, double resistance, const Inverter *unit,
                                double celsius, double size)
{
    const double r0 = inverter_resistance(unit, celsius), c = layer->capacitance;
    const double length =
        sqrt(LUMPED * r0 * (unit->c0 + unit->cp) / (DISTRIBUTED * resistance * c));
    const Resistance r = {resistance * length, resistance * square(length) / 2};
    size = given_or(size, sqrt(r0 * c / (resistance * unit->c0)));
    return (RepeaterStage){length, size, stage_delay(layer, unit, r0, size, length, r)};
}

RepeaterStage mean_stage(const SettledSegment *line, const Inverter *unit, double size)
{
    const Segment *segment = line->segment;
    const SettledSegment unheated = {segment, line->die};
    const double die =
        line->die->kind == TEMPERATURE_REFERENCE ? unit->tref : settled_mean(&unheated);
    const double heating = layer_heating(&segment->layer, settled_mean(line));
    return best_stage(&segment->layer, heating * segment->layer.resistance, unit, die, size);
}

static double die_at(const RepeaterChain *chain, double x)
{
    return temperature_along(chain->line->die, SEGMENT_PATH(chain->line->segment), x,
                             chain->unit->tref);
}

/* Integrates only from a site nearby. */
static RepeaterSite site_at(const RepeaterChain *chain, const RepeaterSite *near, double x)
{
    const double from = smaller(x, near->x), sign = x < near->x ? -1 : 1;
    const Resistance r = settled_resistance(chain->line, from, larger(x, near->x));
    const Resistance behind = {near->behind.total + sign * r.total,
                               near->behind.moment + sign * (r.moment + from * r.total)};
    return (RepeaterSite){x, behind, inverter_resistance(chain->unit, die_at(chain, x))};
}

static double delay_between(const RepeaterChain *chain, const RepeaterSite *from,
                            const RepeaterSite *to)
{
    const double total = to->behind.total - from->behind.total;
    const Resistance r = {total, to->behind.moment - from->behind.moment - from->x * total};
    return stage_delay(&chain->line->segment->layer, chain->unit, from->r0, chain->size,
                       to->x - from->x, r);
}

static double chain_delay(const RepeaterChain *chain)
{
    double sum = 0;
    for (size_t i = 0; i < chain->count; i++) {
        sum += delay_between(chain, &chain->repeaters[i].chosen, &chain->repeaters[i + 1].chosen);
    }
    return sum;
}

static void space_evenly(RepeaterChain *chain)
{
    RepeaterSite site = {0};
    for (size_t i = 0; i <= chain->count; i++) {
        const double part = (double)i / (double)chain->count;
        site = site_at(chain, &site, part * chain->line->segment->length);
        chain->repeaters[i].chosen = site;
    }
}

static void choose_size(RepeaterChain *chain)
{
    const Repeater *repeaters = chain->repeaters;
    double drive = 0;
    for (size_t i = 0; i < chain->count; i++) {
        drive += repeaters[i].chosen.r0 * (repeaters[i + 1].chosen.x - repeaters[i].chosen.x);
    }
    const double load = chain->unit->c0 * repeaters[chain->count].chosen.behind.total;
    chain->size =
        given_or(chain->fixed_size, sqrt(drive * chain->line->segment->layer.capacitance / load));
}

static void lay_sites(const RepeaterChain *chain, Repeater *repeater, double pitch)
{
    const double length = chain->line->segment->length;
    RepeaterSite *middle = &repeater->sites[REACH];
    *middle = repeater->chosen;
    for (int k = 1; k <= REACH; k++) {
        middle[k] = site_at(chain, &middle[k - 1], smaller(middle->x + k * pitch, length));
        middle[-k] = site_at(chain, &middle[1 - k], larger(middle->x - k * pitch, 0));
    }
}

static void find_way_to(const RepeaterChain *chain, const Repeater *before, RepeaterSite *site)
{
    site->delay = INFINITY;
    site->previous = REACH;
    for (int k = 0; k < SITES && before->sites[k].x <= site->x; k++) {
        const double delay = before->sites[k].delay + delay_between(chain, &before->sites[k], site);
        if (delay < site->delay) {
            site->delay = delay;
            site->previous = k;
        }
    }
}

/* Moves every repeater to its best site. Returns whether any went as far as it could. */
static bool improve(RepeaterChain *chain, double pitch)
{
    for (size_t i = 0; i <= chain->count; i++) {
        Repeater *repeater = &chain->repeaters[i];
        lay_sites(chain, repeater, i == 0 || i == chain->count ? 0 : pitch);
        for (int k = 0; i > 0 && k < SITES; k++) {
            find_way_to(chain, repeater - 1, &repeater->sites[k]);
        }
    }
    bool hemmed = false;
    int k = REACH;
    for (size_t i = chain->count; i > 0; i--) {
        Repeater *repeater = &chain->repeaters[i];
        hemmed |= fabs(repeater->sites[k].x - repeater->chosen.x) > (REACH - 0.5) * pitch;
        repeater->chosen = repeater->sites[k];
        k = repeater->chosen.previous;
    }
    return hemmed;
}

static bool place(RepeaterChain *chain, size_t count, Repeaters *repeaters, Error *error)
{
    const double stage = chain->line->segment->length / (double)count;
    chain->count = count;
    space_evenly(chain);
    choose_size(chain);
    double pitch = stage / REACH;
    for (int round = 0; round < MAX_ROUNDS && pitch > PRECISION * stage; round++) {
        if (!work_open_step(chain->span, chain->rounds++, 1, error)) {
            return false;
        }
        pitch /= improve(chain, pitch) ? 1 : 3;
        choose_size(chain);
    }
    *repeaters = (Repeaters){count, .size = chain->size, .delay = chain_delay(chain)};
    for (size_t i = 0; i <= count; i++) {
        repeaters->positions[i] = chain->repeaters[i].chosen.x;
    }
    space_evenly(chain);
    repeaters->even_delay = chain_delay(chain);
    return true;
}

/* The stages that fit, if each is the best for the place where it stands. */
static double likely_count(const RepeaterChain *chain)
{
    const Segment *segment = chain->line->segment;
    const double piece = segment->length / MAX_REPEATERS;
    double count = 0;
    for (int i = 0; i < MAX_REPEATERS; i++) {
        const double to = smaller((i + 1) * piece, segment->length);
        const double resistance = settled_resistance(chain->line, i * piece, to).total / piece;
        const double celsius = die_at(chain, (i + 0.5) * piece);
        count += piece / best_stage(&segment->layer, resistance, chain->unit, celsius, NAN).length;
    }
    return count;
}

static bool try_other_counts(RepeaterChain *chain, Repeaters *best, Error *error)
{
    const size_t first = best->count;
    for (int way = -1; way <= 1 && best->count == first; way += 2) {
        for (int count = (int)first + way; count >= 1 && count <= MAX_REPEATERS; count += way) {
            Repeaters other;
            if (!place(chain, (size_t)count, &other, error)) {
                return false;
            }
            if (!(other.delay < best->delay)) {
                break;
            }
            *best = other;
        }
    }
    return true;
}

bool place_repeaters(const SettledSegment *line, const Inverter *unit, size_t count, double size,
                     Repeaters *best, WorkSpan span, Error *error)
{
    if (!(line->segment->length > 0)) {
        return fail(error, ERROR_VALUE, "a segment of no length has no room for repeaters");
    }
    RepeaterChain chain = {line, unit, size, .span = span};
    const double wanted = count ? (double)count : larger(round(likely_count(&chain)), 1);
    if (!(wanted <= MAX_REPEATERS)) {
        return fail(error, ERROR_LIMIT, "%.0f repeaters are beyond the limit of %d", wanted,
                    MAX_REPEATERS);
    }
    if (!ALLOCATE(chain.repeaters, MAX_REPEATERS + 1, error)) {
        return false;
    }
    const bool ok = place(&chain, (size_t)wanted, best, error) &&
                    (count > 0 || try_other_counts(&chain, best, error));
    free(chain.repeaters);
    return ok;
}

bool worst_stress(const SettledSegment *line, const Inverter *unit, const Repeaters *repeaters,
                  const Signal *signal, StageStress *worst, Error *error)
{
    const Layer *layer = &line->segment->layer;
    *worst = (StageStress){0, NAN};
    for (size_t i = 0; i < repeaters->count; i++) {
        const double x = repeaters->positions[i], length = repeaters->positions[i + 1] - x;
        const double charged = layer->capacitance * length + repeaters->size * unit->c0;
        /* Once each half cycle; fF V MHz is 1e-6 mA. */
        const double j_avg =
            current_density(layer, 2e-6 * charged * signal->vdd * signal->frequency);
        const double die =
            temperature_along(line->die, SEGMENT_PATH(line->segment), x, layer->tref);
        CurrentLimits limits = {.j_avg = NAN};
        if (signal->rule &&
            !current_limits(layer, signal->rule, signal->duty, die, &limits, error)) {
            return false;
        }
        if (j_avg / given_or(limits.j_avg, 1) > worst->j_avg / given_or(worst->limit, 1)) {
            *worst = (StageStress){j_avg, limits.j_avg};
        }
    }
    return true;
}
