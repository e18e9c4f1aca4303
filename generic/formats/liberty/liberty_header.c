#include "formats/liberty/liberty_header.h"

#include <stddef.h>
#include <string.h>

#include "base/memory.h"
#include "thermal/map.h"

typedef struct {
    const char *name;
    double size;
} LibertyUnit;

static const LibertyUnit time_units[] = {{"ps", 1}, {"ns", 1e3}, {"us", 1e6}, {"fs", 1e-3}, {NULL}};
static const LibertyUnit capacitance_units[] = {{"ff", 1}, {"pf", 1e3}, {NULL}};
static const LibertyUnit resistance_units[] = {{"ohm", 1}, {"kohm", 1e3}, {NULL}};
static const LibertyUnit voltage_units[] = {{"V", 1}, {"mV", 1e-3}, {NULL}};

static const Field percentages[] = {
    {"input_threshold_pct_rise", offsetof(Library, input_threshold[EDGE_RISE])},
    {"input_threshold_pct_fall", offsetof(Library, input_threshold[EDGE_FALL])},
    {"output_threshold_pct_rise", offsetof(Library, output_threshold[EDGE_RISE])},
    {"output_threshold_pct_fall", offsetof(Library, output_threshold[EDGE_FALL])},
    {"slew_lower_threshold_pct_rise", offsetof(Library, slew_low[EDGE_RISE])},
    {"slew_lower_threshold_pct_fall", offsetof(Library, slew_low[EDGE_FALL])},
    {"slew_upper_threshold_pct_rise", offsetof(Library, slew_high[EDGE_RISE])},
    {"slew_upper_threshold_pct_fall", offsetof(Library, slew_high[EDGE_FALL])},
    {NULL},
};

static const Field numbers[] = {
    {"slew_derate_from_library", offsetof(LibertyHeader, library.slew_scale)},
    {"default_input_pin_cap", offsetof(LibertyHeader, pin_capacitance[PIN_INPUT])},
    {"default_output_pin_cap", offsetof(LibertyHeader, pin_capacitance[PIN_OUTPUT])},
    {"default_inout_pin_cap", offsetof(LibertyHeader, pin_capacitance[PIN_INOUT])},
    {"default_max_transition", offsetof(LibertyHeader, limits.slew)},
    {"default_max_capacitance", offsetof(LibertyHeader, limits.load)},
    {"default_max_fanout", offsetof(LibertyHeader, limits.fanout)},
    {"default_fanout_load", offsetof(LibertyHeader, fanout_load)},
    {"default_intrinsic_rise", offsetof(LibertyHeader, linear.intrinsic[EDGE_RISE])},
    {"default_intrinsic_fall", offsetof(LibertyHeader, linear.intrinsic[EDGE_FALL])},
    {"default_output_pin_rise_res", offsetof(LibertyHeader, linear.resistance[EDGE_RISE])},
    {"default_output_pin_fall_res", offsetof(LibertyHeader, linear.resistance[EDGE_FALL])},
    {NULL},
};

LibertyHeader liberty_header_blank(const char *name)
{
    LibertyHeader header = {.library = {.time_unit = 1e3,
                                        .input_threshold = {0.5, 0.5},
                                        .output_threshold = {0.5, 0.5},
                                        .slew_low = {0.2, 0.2},
                                        .slew_high = {0.8, 0.8},
                                        .spelling = PLAIN_SPELLING,
                                        .slew_scale = 1},
                            .femtofarads = 1e3,
                            .volts = 1,
                            .limits = {INFINITY, INFINITY, INFINITY},
                            .fanout_load = 1,
                            .ohms = 1e3,
                            .scaling = BLANK_SCALING,
                            .linear = {{NAN, NAN}, {0, 0}}};
    format_text(header.library.name, sizeof header.library.name, "%s", name);
    return header;
}

void liberty_header_free(LibertyHeader *header)
{
    scaling_free(&header->scaling);
    names_free(&header->type_names);
    free(header->types);
}

/* As "1ns" or "1, pf". */
static double read_unit(LibertyFile *file, const LibertyUnit *units)
{
    double multiple;
    const char *name = scan_number(file->value, &multiple);
    for (; name && multiple >= 1e-6 && multiple <= 1e6 && units->name; units++) {
        if (same_word(name + strspn(name, ", "), units->name)) {
            return multiple * units->size;
        }
    }
    token_fail(&file->tokens, "\"%.80s\" is not a unit", file->value);
    return 1;
}

/* As "%s[%d]" or "%s_%d". */
static void read_bus_style(LibertyFile *file, Spelling *spelling)
{
    const char *style = file->value;
    if (strncmp(style, "%s", 2) != 0 || !style[2] || strncmp(style + 3, "%d", 2) != 0 ||
        strlen(style) > 6) {
        token_fail(&file->tokens,
                   "expected a bus_naming_style such as \"%%s[%%d]\", found \"%.80s\"", style);
        return;
    }
    spelling->bus_open = style[2];
    spelling->bus_close = style[5];
}

void liberty_read_type(LibertyFile *file, LibertyHeader *header)
{
    const int32_t number =
        LIBERTY_DEFINE(file, &header->type_names, header->types, header->type_capacity);
    double left = NAN, right = NAN, width = 1;
    for (Statement statement; liberty_next(file, &statement); liberty_skip(file, &statement)) {
        if (statement_is(&statement, "bit_from")) {
            left = liberty_number(file);
        } else if (statement_is(&statement, "bit_to")) {
            right = liberty_number(file);
        } else if (statement_is(&statement, "bit_width")) {
            width = liberty_number(file);
        }
    }
    right = given_or(right, 0);
    left = given_or(left, right > 0 ? 0 : width - 1);
    if (number != NONE) {
        header->types[number] =
            (BusType){(int32_t)clamp(left, 0, MAX_BUS_BIT), (int32_t)clamp(right, 0, MAX_BUS_BIT)};
    }
}

void liberty_read_header(LibertyFile *file, const Statement *statement, LibertyHeader *header)
{
    const Field *field;
    if (scaling_read(file, statement, &header->scaling)) {
        return;
    }
    if (statement->is_group && statement_is(statement, "type")) {
        liberty_read_type(file, header);
    } else if (statement->is_group) {
        liberty_skip(file, statement);
    } else if (statement_is(statement, "time_unit")) {
        header->library.time_unit = read_unit(file, time_units);
    } else if (statement_is(statement, "capacitive_load_unit")) {
        header->femtofarads = read_unit(file, capacitance_units);
    } else if (statement_is(statement, "voltage_unit")) {
        header->volts = read_unit(file, voltage_units);
    } else if (statement_is(statement, "pulling_resistance_unit")) {
        header->ohms = read_unit(file, resistance_units);
    } else if (statement_is(statement, "bus_naming_style")) {
        read_bus_style(file, &header->library.spelling);
    } else if (statement_is(statement, "delay_model")) {
        header->delay_model = value_is(file, "generic_cmos") ? DELAYS_LINEAR : DELAYS_OTHER;
    } else if ((field = statement_field(statement, percentages))) {
        *field_of(&header->library, field) = liberty_number(file) / 100;
    } else if ((field = statement_field(statement, numbers))) {
        *field_of(header, field) = liberty_number(file);
    }
}

bool liberty_header_finish(const LibertyHeader *header, Library *library, Warnings *warnings,
                           Error *error)
{
    const Pvt pvt = scaling_conditions(&header->scaling, header->library.name, warnings);
    *library = header->library;
    library->process = pvt.at[PVT_PROCESS];
    library->voltage = header->volts * pvt.at[PVT_VOLTAGE];
    library->temperature = pvt.at[PVT_TEMPERATURE];
    for (size_t edge = 0; edge < EDGE_COUNT; edge++) {
        Thresholds input = {library->input_threshold[edge], library->slew_low[edge],
                            library->slew_high[edge], library->slew_scale},
                   output = input;
        output.crossing = library->output_threshold[edge];
        if (!thresholds_are_ordered(&input) || !thresholds_are_ordered(&output)) {
            return fail(error, ERROR_FORMAT,
                        "the library's slew and delay thresholds are not in "
                        "order, or its slew derate is not positive");
        }
    }
    return !given(library->temperature) || check_celsius(library->temperature, error);
}
