/* The option values that may be envelopes as well as plain temperatures. */
#include "base/memory.h"
#include "tcl/binding/doubts.h"
#include "tcl/commands.h"
#include "tcl/physical_values.h"

static bool parse_any_temperature(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    AnyTemperature *any = field;
    const Object *object = object_lookup(call->interp, &envelope_class, value);
    if (!object) {
        return parse_as(call, &temperature_type, value, &any->plain);
    }
    any->envelope = envelope_retain(object->data);
    doubts_merge(&call->doubts, object->doubts);
    return true;
}

static void release_any_temperature(void *field)
{
    AnyTemperature *any = field;
    temperature_free(&any->plain);
    envelope_release(any->envelope);
}

const OptionType any_temperature_type = {"TEMP", parse_any_temperature, NULL,
                                         release_any_temperature};

bool parse_any_scenarios(Call *call, Tcl_Obj *value, Scenarios *plain, Envelopes *envelopes)
{
    size_t count;
    bool ok;
    AnyTemperature *all = parse_array(call, value, &any_temperature_type, sizeof *all, &count, &ok);
    ok = ok && (count > 0 || fail_expected(call, scenarios_type.form, value)) &&
         (count <= MAX_SCENARIOS ||
          fail(&call->error, ERROR_LIMIT, "more than %d scenarios", MAX_SCENARIOS)) &&
         ALLOCATE(plain->items, count, &call->error);
    for (size_t i = 0; ok && i < count; i++) {
        if (all[i].envelope) {
            envelopes->items[envelopes->count] = all[i].envelope;
            envelopes->places[envelopes->count++] = i;
        } else {
            plain->items[plain->count++] = all[i].plain;
        }
        all[i] = (AnyTemperature){0};
    }
    release_array(all, &any_temperature_type, sizeof *all, count);
    return ok;
}

static bool parse_scenario_list(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    AnyScenarios *any = field;
    return parse_any_scenarios(call, value, &any->plain, &any->envelopes);
}

static void release_scenario_list(void *field)
{
    AnyScenarios *any = field;
    scenarios_free(&any->plain);
    envelopes_release(&any->envelopes);
}

const OptionType any_scenarios_type = {"{TEMP ...}", parse_scenario_list, NULL,
                                       release_scenario_list};

AnyTemperature any_scenario(const AnyScenarios *scenarios, size_t place)
{
    const Envelopes *envelopes = &scenarios->envelopes;
    size_t before = 0;
    for (; before < envelopes->count && envelopes->places[before] <= place; before++) {
        if (envelopes->places[before] == place) {
            return (AnyTemperature){.envelope = envelopes->items[before]};
        }
    }
    return (AnyTemperature){scenarios->plain.items[place - before]};
}
