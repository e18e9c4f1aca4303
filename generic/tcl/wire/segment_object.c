/* wire_segment, and the methods of a segment. */
#include <string.h>

#include "base/memory.h"
#include "tcl/binding/doubts.h"
#include "tcl/wire/wire_commands.h"

static bool parse_end(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    const char *word = Tcl_GetString(value);
    if (same_word(word, "insulated") || same_word(word, "substrate")) {
        *(double *)field = same_word(word, "insulated") ? END_INSULATED : END_SUBSTRATE;
        return true;
    }
    return parse_as(call, &nonnegative_type, value, field) ||
           fail_expected(call, "insulated, substrate or a via's resistance in K/W", value);
}

static bool parse_ends(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    return parse_numbers(call, value, &(const OptionType){"END", parse_end}, 2, type->form, field);
}

static const OptionType ends_type = {"{END END}", parse_ends};

/* `configure` must tell which options were given and keep the rest, so the option table only
 * collects values. A second table, in the same order, says how each is parsed. */
enum { LAYER, LENGTH, PATH, TEMPERATURE, CURRENT, ENDS, HEAT, AMBIENT, TOP, B1, B2, B3 };

#define COLLECTED(index) &value_type, (index) * sizeof(Tcl_Obj *)

static const Option setting_options[SETTING_COUNT + 1] = {
    {"-layer", COLLECTED(LAYER), "LAYER", NULL, "the wire's layer"},
    {"-length", COLLECTED(LENGTH), "um", NULL, "the length of a wire that has no place on the die"},
    {"-path", COLLECTED(PATH), "PATH", NULL, "the wire's route over the die, in place of -length"},
    {"-temperature", COLLECTED(TEMPERATURE), "TEMP", NULL,
     "the die's temperature; by default the layer's tref"},
    {"-current", COLLECTED(CURRENT), "mA", NULL,
     "the RMS current, which heats the wire; by default 0"},
    {"-ends", COLLECTED(ENDS), "{END END}", NULL,
     "how each end is cooled: insulated (the default), substrate, or a via's thermal resistance in "
     "K/W"},
    {"-heat", COLLECTED(HEAT), "W/um", NULL,
     "the heat from other sources: a number, or a profile in the form of a TEMP; by default 0"},
    {"-ambient", COLLECTED(AMBIENT), "TEMP", NULL, "the temperature above the wire"},
    {"-top_conductance", COLLECTED(TOP), "W/(K m^3)", NULL,
     "the thermal conductance to -ambient; by default 0"},
    {"-b1", COLLECTED(B1), "W/(m K)", NULL,
     "the heat equation's gradient term for the metal's temperature; by default 0", &any_quantity},
    {"-b2", COLLECTED(B2), "W/(m K)", NULL,
     "the heat equation's gradient term for the ambient's temperature; by default 0",
     &any_quantity},
    {"-b3", COLLECTED(B3), "W/(m K)", NULL,
     "the heat equation's gradient term for the die's temperature; by default 0", &any_quantity},
    {NULL},
};

typedef struct {
    const OptionType *type;
    size_t offset, size;
    const char *fallback;
} Setting;

#define MEMBER(name) offsetof(SegmentObject, name), sizeof((SegmentObject *)NULL)->name

static const Setting settings[SETTING_COUNT] = {
    [LAYER] = {&layer_type, MEMBER(segment.layer)},
    [LENGTH] = {&positive_type, MEMBER(segment.length)},
    [PATH] = {&path_type, MEMBER(points)},
    [TEMPERATURE] = {&temperature_type, MEMBER(segment.temperature)},
    [CURRENT] = {&nonnegative_type, MEMBER(segment.current), "0"},
    [ENDS] = {&ends_type, MEMBER(segment.ends), "insulated insulated"},
    [HEAT] = {&heat_type, MEMBER(segment.heat), "0"},
    [AMBIENT] = {&temperature_type, MEMBER(segment.ambient)},
    [TOP] = {&nonnegative_type, MEMBER(segment.top_conductance), "0"},
    [B1] = {&nonnegative_type, MEMBER(segment.b1), "0"},
    [B2] = {&number_type, MEMBER(segment.b2), "0"},
    [B3] = {&number_type, MEMBER(segment.b3), "0"},
};

static char *field_in(SegmentObject *object, int setting)
{
    return (char *)object + settings[setting].offset;
}

static void release_settings(SegmentObject *object)
{
    for (int i = 0; i < SETTING_COUNT; i++) {
        if (settings[i].type->release) {
            settings[i].type->release(field_in(object, i));
        }
        value_type.release(&object->settings[i]);
        doubts_clear(&object->doubts[i]);
    }
}

static void release_segment(void *data)
{
    SegmentObject *object = data;
    release_settings(object);
    doubts_clear(&object->inherited);
    tree_release(object->tree);
    free(object);
}

SegmentObject *segment_object_along(const Layer *layer, PointList points, Error *error)
{
    SegmentObject *object;
    if (!ALLOCATE(object, 1, error)) {
        free(points.items);
        return NULL;
    }
    object->points = points;
    object->segment = segment_along(layer, (Path){points.items, points.count});
    return object;
}

static bool is_empty(Call *call, Tcl_Obj *value)
{
    Words words;
    return !value || (parse_words(call, value, &words) && words.count == 0);
}

/* An empty value stands for the default. */
static bool parse_setting(Call *call, int i, Tcl_Obj *value, SegmentObject *object)
{
    const Setting *setting = &settings[i];
    if (!is_empty(call, value)) {
        Tcl_IncrRefCount(object->settings[i] = value);
    } else if (setting->fallback) {
        Tcl_IncrRefCount(object->settings[i] = new_text(setting->fallback));
    } else {
        return true;
    }
    Option option = setting_options[i];
    option.type = setting->type;
    doubts_clear(&call->doubts);
    const bool ok = option_parse(call, &option, object->settings[i], field_in(object, i));
    doubts_merge(&object->doubts[i], call->doubts);
    return ok;
}

/* A length and a path replace each other. */
static bool changes(Tcl_Obj *const values[], int i)
{
    return i == LENGTH || i == PATH ? values[LENGTH] || values[PATH] : values[i] != NULL;
}

/* Its own inverse. */
static void exchange(SegmentObject *object, SegmentObject *other, Tcl_Obj *const values[])
{
    SegmentObject before = *object;
    for (int i = 0; i < SETTING_COUNT; i++) {
        if (changes(values, i)) {
            memcpy(field_in(object, i), field_in(other, i), settings[i].size);
            memcpy(field_in(other, i), field_in(&before, i), settings[i].size);
            object->settings[i] = other->settings[i];
            other->settings[i] = before.settings[i];
            object->doubts[i] = other->doubts[i];
            other->doubts[i] = before.doubts[i];
        }
    }
    Segment *segment = &object->segment;
    segment->path = (Path){object->points.items, object->points.count};
    segment->length = segment->path.count ? path_length(segment->path) : segment->length;
}

static bool check_object(const SegmentObject *object, Error *error)
{
    const Segment *segment = &object->segment;
    if (!(segment->layer.capacitance > 0)) {
        return fail(error, ERROR_USAGE, "-layer is required: %s", setting_options[LAYER].help);
    }
    if ((object->settings[LENGTH] != NULL) == (segment->path.count > 0)) {
        return fail(error, ERROR_USAGE, "give one of -length and -path");
    }
    if (object->settings[PATH] && segment->length == 0) {
        return fail(error, ERROR_VALUE, "-path has no length");
    }
    if (segment->length > MAX_COORDINATE) {
        return fail(error, ERROR_LIMIT, "a wire's -length is at most %g um", MAX_COORDINATE);
    }
    return segment_check(segment, &segment->temperature, error);
}

/* A doubt goes with the setting that raised it. */
static void gather_doubts(const SegmentObject *object, Tcl_Obj **doubts)
{
    doubts_clear(doubts);
    doubts_merge(doubts, object->inherited);
    for (int i = 0; i < SETTING_COUNT; i++) {
        doubts_merge(doubts, object->doubts[i]);
    }
}

/* Applies all of `values`, or none. */
static bool configure(Call *call, SegmentObject *object, Tcl_Obj *const values[])
{
    SegmentObject other = {0};
    bool ok = true;
    for (int i = 0; ok && i < SETTING_COUNT; i++) {
        ok = !changes(values, i) || parse_setting(call, i, values[i], &other);
    }
    if (ok) {
        exchange(object, &other, values);
        ok = check_object(object, &call->error);
        if (!ok) {
            exchange(object, &other, values);
        }
    }
    release_settings(&other);
    gather_doubts(object, call->self ? &call->self->doubts : &call->doubts);
    return ok;
}

static Tcl_Obj *setting_value(Call *call, const SegmentObject *object, int i)
{
    const Segment *segment = &object->segment;
    if (object->settings[i] && i != LAYER) {
        return object->settings[i];
    }
    switch (i) {
    case LAYER:
        return new_layer(call, &segment->layer);
    case LENGTH:
        return new_number(call, segment->length);
    case PATH:
        return new_path(call, segment->path);
    default:
        return new_text(settings[i].fallback ? settings[i].fallback : "");
    }
}

static bool run_cget(Call *call, void *arguments)
{
    const char *name = *(char **)arguments, *names[SETTING_COUNT];
    for (int i = 0; i < SETTING_COUNT; i++) {
        names[i] = setting_options[i].name;
        if (strcmp(names[i], name) == 0) {
            return call_return(call, setting_value(call, call->self->data, i));
        }
    }
    return fail_unknown(call, "option", name, names, SETTING_COUNT);
}

static const Option cget_options[] = {
    {"OPTION", &text_type, 0, NULL, REQUIRED, "an option of wire_segment, with its dash"},
    {NULL},
};

static const Command cget_method = {
    .name = "cget",
    .summary = "Gives the value of an option; -length is known for a path too.",
    .options = cget_options,
    .size = sizeof(char *),
    .run = run_cget,
    .returns = "the value, which is empty if there is none",
};

static bool list_settings(Call *call, const SegmentObject *object)
{
    Tcl_Obj *dict = Tcl_NewDictObj();
    for (int i = 0; i < SETTING_COUNT; i++) {
        if (i != (object->points.count ? LENGTH : PATH)) {
            dict_put(dict, setting_options[i].name, setting_value(call, object, i));
        }
    }
    return call_return(call, dict);
}

static bool run_configure(Call *call, void *arguments)
{
    Tcl_Obj *const *values = arguments;
    for (int i = 0; i < SETTING_COUNT; i++) {
        if (values[i]) {
            return object_is_shared(call->self)
                       ? fail(&call->error, ERROR_OBJECT,
                              "the segment cannot change while a command is using it")
                       : configure(call, call->self->data, values);
        }
    }
    return list_settings(call, call->self->data);
}

static const Command configure_method = {
    .name = "configure",
    .summary =
        "Changes options; after an error none has changed. An empty value restores the default.",
    .options = setting_options,
    .size = sizeof(Tcl_Obj *[SETTING_COUNT]),
    .run = run_configure,
    .returns = "the options that would make the same segment, if it is given no option",
};

const ObjectClass segment_class = {
    {
        .name = "segment",
        .summary = "One wire with its surroundings.",
        .subcommands =
            (const Command *const[]){&cget_method, &configure_method, &destroy_method, NULL},
    },
    release_segment,
};

static bool run_segment(Call *call, void *arguments)
{
    SegmentObject *object = segment_object_along(&(Layer){0}, (PointList){0}, &call->error);
    if (object && !configure(call, object, arguments)) {
        release_segment(object);
        return false;
    }
    return call_return_object(call, &segment_class, object);
}

const Command wire_segment_command = {
    .name = "wire_segment",
    .summary = "Makes one wire, from -layer and either -length or -path.",
    .options = setting_options,
    .size = sizeof(Tcl_Obj *[SETTING_COUNT]),
    .run = run_segment,
    .returns = "a segment",
};
