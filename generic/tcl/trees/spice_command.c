/* $tree write spice. */
#include "formats/trees/spice.h"
#include "tcl/commands.h"
#include "tcl/physical_values.h"

#define MAX_FINENESS 100.0

typedef struct {
    char *file;
    DeckPlan plan;
} DeckQuery;

static const Option deck_options[] = {
    {"FILE", &file_type, offsetof(DeckQuery, file), NULL, REQUIRED, "the deck to write"},
    {"-temperature", &temperature_type, offsetof(DeckQuery, plan.temperature), NULL, NULL,
     "the die's temperature: a number or a map"},
    {"-slew", &nonnegative_type, offsetof(DeckQuery, plan.analysis.slew), "ps", "20",
     "the clock's ramp time, 0 to 100 %"},
    {"-frequency", &positive_type, offsetof(DeckQuery, plan.analysis.activity.frequency), "MHz",
     NULL, "the clock frequency; with -vdd, it turns on the self-heating of wires"},
    {"-vdd", &positive_type, offsetof(DeckQuery, plan.analysis.activity.vdd), "V", NULL,
     "the clock's voltage swing, for self-heating; the deck itself swings 1 V"},
    {"-fineness", &positive_type, offsetof(DeckQuery, plan.fineness), NULL, "1",
     "the number of sections in each wire, as a multiple of the transient model's"},
    {"-step", &positive_type, offsetof(DeckQuery, plan.step), "ps", NULL,
     "the simulator's longest time step; by default it follows the sharpest edge"},
    PROGRESS_OPTION,
    {NULL},
};

static bool run_write_spice(Call *call, void *arguments)
{
    DeckQuery *query = arguments;
    query->plan.analysis.progress = call_stage(call, "writing");
    if (query->plan.fineness > MAX_FINENESS) {
        return fail(&call->error, ERROR_LIMIT, "-fineness %g is beyond the limit of %g",
                    query->plan.fineness, MAX_FINENESS);
    }
    return spice_write(query->file, call->self->data, &query->plan, &call->warnings,
                       &call->error) &&
           call_return_dict(call, Tcl_NewDictObj());
}

static const ResultKey deck_keys[] = {
    {"warnings", NULL, "assumptions that the deck rests on"},
    {NULL},
};

const Command write_spice_format = {
    .name = "spice",
    .summary = "Writes a deck for `ngspice -b`, which prints each sink's arrival.",
    .options = deck_options,
    .size = sizeof(DeckQuery),
    .run = run_write_spice,
    .returns = "a dict",
    .keys = deck_keys,
};
