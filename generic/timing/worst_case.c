#include "timing/worst_case.h"

#include <string.h>

#include "base/memory.h"
#include "timing/pair_search.h"
#include "timing/tree_timing.h"

/* Of a model that is not linear: how often it is made, and the cases of each that are timed. */
enum { MAX_MODELS = 4, RIVAL_CASES = 6 };

typedef struct {
    const Tree *tree;
    const Envelope *envelope;
    Analysis analysis;
    Sensitivities sensitivities;
    PowerBudget budget;
    SinkPair pairs[MAX_SINK_PAIRS];
    size_t pair_count;
    double *powers; /* W of each block, for each pair */
    Error *error;
} CaseSearch;

bool envelope_is_exact(const Tree *tree, const Envelope *envelope, const Analysis *analysis)
{
    const DelayModel model = analysis_model(analysis, tree);
    return envelope_is_linear(envelope) && (model == MODEL_ELMORE || model == MODEL_RLC) &&
           !given(analysis->activity.frequency);
}

static double *powers_of(const CaseSearch *search, size_t pair)
{
    return search->powers + pair * envelope_size(search->envelope);
}

static bool same_powers(const CaseSearch *search, const double *a, const double *b)
{
    bool same = true;
    for (size_t i = 0; same && i < envelope_size(search->envelope); i++) {
        same = a[i] == b[i];
    }
    return same;
}

/* Keeps the pairs whose powers differ from those of every worse one. */
static void find_powers(CaseSearch *search)
{
    size_t kept = 0;
    for (size_t i = 0; i < search->pair_count; i++) {
        sink_pair_powers(&search->sensitivities, &search->budget, search->pairs[i],
                         powers_of(search, kept));
        size_t twin = 0;
        while (!same_powers(search, powers_of(search, twin), powers_of(search, kept))) {
            twin++;
        }
        search->pairs[kept] = search->pairs[i];
        kept += twin == kept;
    }
    search->pair_count = kept;
}

static bool linearize(CaseSearch *search, const double *watts, ThermalMap *map, bool many,
                      WorkSpan span)
{
    Analysis analysis = search->analysis;
    analysis.progress = span;
    if (!sensitivities_find(&search->sensitivities, search->tree, search->envelope, &analysis,
                            watts, map, search->error) ||
        !sink_pairs_find(&search->sensitivities, &search->budget, many, search->pairs,
                         &search->pair_count, span.work, search->error)) {
        return false;
    }
    find_powers(search);
    return true;
}

/* Times a pair's case in full, and makes it the worst if it is. */
static bool try_case(CaseSearch *search, size_t pair, WorstCase *worst, bool *worse)
{
    const double *watts = powers_of(search, pair);
    Temperature temperature = {
        TEMPERATURE_MAP,
        .map = envelope_map(search->envelope, watts, search->analysis.progress, search->error)};
    Timing timing = {0};
    const bool ok = temperature.map && tree_time(search->tree, everything_at(&temperature),
                                                 &search->analysis, &timing, NULL, search->error);
    const Range arrivals = ok ? timing_skew(search->tree, &timing).arrivals : EMPTY_RANGE;
    if (ok && (!worst->temperature.map || range_width(arrivals) > range_width(worst->arrivals))) {
        const Temperature beaten = worst->temperature;
        worst->temperature = temperature;
        temperature = beaten;
        worst->arrivals = arrivals;
        sink_pair_powers(&search->sensitivities, &search->budget, search->pairs[pair],
                         worst->watts);
        for (size_t i = 0; i < envelope_size(search->envelope); i++) {
            worst->effects[i].slope = search->budget.gains[i];
        }
        *worse = true;
    }
    timing_free(&timing);
    temperature_free(&temperature);
    return ok;
}

static void find_swings(const CaseSearch *search, BlockEffect *effects)
{
    const Sensitivities *of = &search->sensitivities;
    double *lows = search->budget.gains;
    for (size_t i = 0; i < of->blocks; i++) {
        lows[i] = effects[i].swing = sink_slopes(of, 0)[i];
    }
    for (size_t sink = 1; sink < of->sinks; sink++) {
        const double *slopes = sink_slopes(of, sink);
        for (size_t i = 0; i < of->blocks; i++) {
            lows[i] = smaller(lows[i], slopes[i]);
            effects[i].swing = larger(effects[i].swing, slopes[i]);
        }
    }
    for (size_t i = 0; i < of->blocks; i++) {
        effects[i].swing = (effects[i].swing - lows[i]) * search->envelope->blocks[i].reach;
    }
}

static bool find_worst(CaseSearch *search, bool many, WorstCase *worst)
{
    const Envelope *envelope = search->envelope;
    const size_t blocks = envelope_size(envelope);
    const WorkSpan span = search->analysis.progress;
    const bool exact = envelope_is_exact(search->tree, envelope, &search->analysis);
    const size_t models = exact ? 1 : MAX_MODELS;
    *worst = (WorstCase){0};
    search->analysis.progress = work_quietly(span.work);
    bool worse = true, ok = power_budget_start(&search->budget, envelope, search->error) &&
                            ALLOCATE(search->powers, MAX_SINK_PAIRS * blocks, search->error) &&
                            ALLOCATE(worst->watts, blocks, search->error) &&
                            ALLOCATE(worst->effects, blocks, search->error);
    for (size_t i = 0; ok && i < blocks; i++) {
        worst->watts[i] = envelope->blocks[i].centre;
    }
    for (size_t model = 0; ok && worse && model < models; model++) {
        ok = linearize(search, worst->watts, model ? worst->temperature.map : envelope->centre,
                       many || !exact, work_share(span, model, models));
        if (ok && model == 0) {
            worst->linear_skew = larger(search->pairs[0].skew, 0);
            find_swings(search, worst->effects);
        }
        worse = false;
        for (size_t i = 0; ok && i < search->pair_count && i < (exact ? 1 : RIVAL_CASES); i++) {
            ok = try_case(search, i, worst, &worse);
        }
    }
    return ok;
}

static void free_search(CaseSearch *search)
{
    sensitivities_free(&search->sensitivities);
    power_budget_free(&search->budget);
    free(search->powers);
}

bool envelope_worst_case(const Tree *tree, const Envelope *envelope, const Analysis *analysis,
                         WorstCase *worst, Error *error)
{
    CaseSearch search = {tree, envelope, *analysis, .error = error};
    const bool ok = find_worst(&search, false, worst);
    free_search(&search);
    return ok;
}

void worst_case_free(WorstCase *worst)
{
    temperature_free(&worst->temperature);
    free(worst->watts);
    free(worst->effects);
}

bool envelope_worst_maps(const Tree *tree, const Envelope *envelope, const Analysis *analysis,
                         size_t most, Scenarios *cases, Error *error)
{
    CaseSearch search = {tree, envelope, *analysis, .error = error};
    WorstCase worst;
    const size_t end = cases->count + most;
    bool ok = find_worst(&search, most > 1, &worst) &&
              scenarios_add_map(cases, map_retain(worst.temperature.map));
    for (size_t i = 0; ok && i < search.pair_count && cases->count < end; i++) {
        ok = same_powers(&search, powers_of(&search, i), worst.watts) ||
             scenarios_add_map(cases, envelope_map(envelope, powers_of(&search, i),
                                                   search.analysis.progress, error));
    }
    worst_case_free(&worst);
    free_search(&search);
    return ok;
}
