#include "formats/liberty/liberty_header.h"

#include <stddef.h>
#include <string.h>

#include "thermal/map.h"

typedef struct {
    const char *name;
    double size;
} LibertyUnit;

static const LibertyUnit time_units[] = {{"ps", 1}, {"ns", 1e3}, {"us", 1e6}, {"fs", 1e-3}, {NULL}};
static const LibertyUnit capacitance_units[] = {{"ff", 1}, {"pf", 1e3}, {NULL}};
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
    {"nom_temperature", offsetof(LibertyHeader, library.temperature)},
    {"nom_voltage", offsetof(LibertyHeader, library.voltage)},
    {"nom_process", offsetof(LibertyHeader, library.process)},
    {"slew_derate_from_library", offsetof(LibertyHeader, library.slew_scale)},
    {"default_input_pin_cap", offsetof(LibertyHeader, pin_capacitance[PIN_INPUT])},
    {"default_output_pin_cap", offsetof(LibertyHeader, pin_capacitance[PIN_OUTPUT])},
    {"default_inout_pin_cap", offsetof(LibertyHeader, pin_capacitance[PIN_INOUT])},
    {"default_max_transition", offsetof(LibertyHeader, limits.slew)},
    {"default_max_capacitance", offsetof(LibertyHeader, limits.load)},
    {"default_max_fanout", offsetof(LibertyHeader, limits.fanout)},
    {"default_fanout_load", offsetof(LibertyHeader, fanout_load)},
    {NULL},
};

LibertyHeader liberty_header_blank(const char *name)
{
    LibertyHeader header = {.library = {.temperature = NAN,
                                        .voltage = NAN,
                                        .process = NAN,
                                        .time_unit = 1e3,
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
                            .condition_temperature = NAN,
                            .condition_voltage = NAN};
    format_text(header.library.name, sizeof header.library.name, "%s", name);
    return header;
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

static const Field *field_named(const Field *fields, const Statement *statement)
{
    while (fields->name && !statement_is(statement, fields->name)) {
        fields++;
    }
    return fields->name ? fields : NULL;
}

/* The tables were made at the nominal conditions; the first group stands in where none are given.
 */
static void read_conditions(LibertyFile *file, LibertyHeader *header)
{
    header->condition_count++;
    Statement statement;
    while (liberty_next(file, &statement)) {
        if (statement_is(&statement, "temperature") && !given(header->condition_temperature)) {
            header->condition_temperature = liberty_number(file);
        } else if (statement_is(&statement, "voltage") && !given(header->condition_voltage)) {
            header->condition_voltage = liberty_number(file);
        }
        liberty_skip(file, &statement);
    }
}

void liberty_read_header(LibertyFile *file, const Statement *statement, LibertyHeader *header)
{
    const Field *field;
    if (statement->is_group && statement_is(statement, "operating_conditions")) {
        read_conditions(file, header);
    } else if (statement->is_group) {
        liberty_skip(file, statement);
    } else if (statement_is(statement, "time_unit")) {
        header->library.time_unit = read_unit(file, time_units);
    } else if (statement_is(statement, "capacitive_load_unit")) {
        header->femtofarads = read_unit(file, capacitance_units);
    } else if (statement_is(statement, "voltage_unit")) {
        header->volts = read_unit(file, voltage_units);
    } else if ((field = field_named(percentages, statement))) {
        *field_of(&header->library, field) = liberty_number(file) / 100;
    } else if ((field = field_named(numbers, statement))) {
        *field_of(header, field) = liberty_number(file);
    }
}

bool liberty_header_finish(const LibertyHeader *header, Library *library, Error *error)
{
    *library = header->library;
    library->temperature = given_or(library->temperature, header->condition_temperature);
    library->voltage = header->volts * given_or(library->voltage, header->condition_voltage);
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
