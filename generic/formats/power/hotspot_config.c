#include "formats/power/hotspot_config.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/units.h"

/* The first word of the next line that is not empty or a comment; NULL at the end. */
static char *next_entry(TextReader *reader, char **rest, Error *error)
{
    while (text_next_line(reader, error)) {
        *rest = reader->line;
        char *word = next_word(rest);
        if (word && *word != '#') {
            return word;
        }
    }
    return NULL;
}

static const char *next_property(TextReader *reader, const char *what, Error *error)
{
    char *rest;
    const char *word = next_entry(reader, &rest, error);
    if (!word && !reader->failed) {
        (void)text_fail(reader, error, "the file ends before the material's %s", what);
    }
    return word;
}

static bool read_property(TextReader *reader, const char *what, double *value, Error *error)
{
    const char *word = next_property(reader, what, error);
    return word &&
           ((parse_number(word, value) && *value >= 0 && *value <= MAX_MAGNITUDE) ||
            text_fail(reader, error, "expected a material's %s, found \"%.40s\"", what, word));
}

static bool read_properties(TextReader *reader, double *conductivity, Error *error)
{
    const char *type = next_property(reader, "type", error);
    if (!type) {
        return false;
    }
    const bool fluid = same_word(type, "fluid");
    if (!fluid && !same_word(type, "solid")) {
        return text_fail(reader, error, "expected solid or fluid, found \"%.40s\"", type);
    }
    double unused;
    return read_property(reader, "conductivity", conductivity, error) &&
           read_property(reader, "heat capacity", &unused, error) &&
           (!fluid || read_property(reader, "viscosity", &unused, error));
}

bool materials_read(TextReader *reader, Materials *materials, Error *error)
{
    char *rest;
    for (const char *name; (name = next_entry(reader, &rest, error));) {
        const size_t count = materials->names.count;
        if (names_find(&materials->names, name) != NONE) {
            return text_fail(reader, error, "material \"%.100s\" appears twice", name);
        }
        if (!RESERVE(materials->conductivities, materials->capacity, count + 1, error) ||
            names_intern(&materials->names, name, error) == NONE ||
            !read_properties(reader, &materials->conductivities[count], error)) {
            return false;
        }
    }
    return !reader->failed;
}

void materials_free(Materials *materials)
{
    names_free(&materials->names);
    free(materials->conductivities);
}

Leakage hotspot_leakage(Box die)
{
    const double watts_per_um2 = 1.5e-8;
    return (Leakage){watts_per_um2 * box_area(die), 110, 0.036};
}

typedef enum { LENGTH, CONDUCTIVITY, MATERIAL, RESISTANCE, KELVIN } SettingKind;

typedef struct {
    const char *name;
    SettingKind kind;
    size_t offset; /* in a Package */
} ConfigSetting;

/* A material comes before the conductivity that it overrides. */
static const ConfigSetting package_settings[] = {
    {"material_chip", MATERIAL, offsetof(Package, chip.conductivity)},
    {"material_interface", MATERIAL, offsetof(Package, interface.conductivity)},
    {"material_spreader", MATERIAL, offsetof(Package, spreader.conductivity)},
    {"material_sink", MATERIAL, offsetof(Package, sink.conductivity)},
    {"k_chip", CONDUCTIVITY, offsetof(Package, chip.conductivity)},
    {"k_interface", CONDUCTIVITY, offsetof(Package, interface.conductivity)},
    {"k_spreader", CONDUCTIVITY, offsetof(Package, spreader.conductivity)},
    {"k_sink", CONDUCTIVITY, offsetof(Package, sink.conductivity)},
    {"t_chip", LENGTH, offsetof(Package, chip.thickness)},
    {"t_interface", LENGTH, offsetof(Package, interface.thickness)},
    {"t_spreader", LENGTH, offsetof(Package, spreader.thickness)},
    {"t_sink", LENGTH, offsetof(Package, sink.thickness)},
    {"s_spreader", LENGTH, offsetof(Package, spreader_side)},
    {"s_sink", LENGTH, offsetof(Package, sink_side)},
    {"r_convec", RESISTANCE, offsetof(Package, r_convec)},
    {"ambient", KELVIN, offsetof(Package, ambient)},
};

static const struct {
    const char *name, *off, *subject;
} unmodelled[] = {
    {"grid_layer_file", "(null)", "a stack of dies"},
    {"detailed_3D", "off", "a block with its own conductivity"},
    {"model_secondary", "0", "the secondary path through the board"},
    {"use_microchannels", "0", "cooling by microchannels"},
    {"use_microfluidic_cooling", "0", "cooling by microchannels"},
    {"package_model_used", "0", "the fan and its fins, for which give -r_convec,"},
    {"leakage_mode", "0", "HotLeakage"},
};

/* Settings for transients, output files, the floorplanner, and the models that are refused. */
static const char *const without_bearing[] = {
    "p_chip",
    "p_interface",
    "p_spreader",
    "p_sink",
    "c_convec",
    "thermal_threshold",
    "init_file",
    "init_temp",
    "steady_file",
    "grid_steady_file",
    "grid_transient_file",
    "sampling_intvl",
    "base_proc_freq",
    "dtm_used",
    "model_type",
    "block_omit_lateral",
    "grid_map_mode",
    "package_config_file",
    "materials_file",
    "r_convec_sec",
    "c_convec_sec",
    "n_metal",
    "t_metal",
    "t_c4",
    "s_c4",
    "n_c4",
    "s_sub",
    "t_sub",
    "s_solder",
    "t_solder",
    "s_pcb",
    "t_pcb",
    "pumping_pressure",
    "pump_internal_res",
    "inlet_temperature",
    "coolant_material",
    "coolant_capac",
    "coolant_res",
    "coolant_visc",
    "wall_material",
    "wall_capac",
    "wall_res",
    "htc",
    "wrap_l2",
    "l2_label",
    "model_rim",
    "rim_thickness",
    "compact_ratio",
    "n_orients",
    "P0",
    "Davg",
    "Kmoves",
    "Rcool",
    "Rreject",
    "Nmax",
    "lambdaA",
    "lambdaT",
    "lambdaW",
};

typedef struct {
    const Materials *materials;
    SolverSettings *settings;
    double values[COUNT_OF(package_settings)]; /* NAN until read; the first stands, as in HotSpot */
    Error *error;
} Config;

static double *setting_in(Package *package, const ConfigSetting *setting)
{
    return (double *)((char *)package + setting->offset);
}

static bool look_up_material(const Config *config, const char *name, double *conductivity)
{
    const Materials *materials = config->materials;
    for (size_t i = 0; i < materials->names.count; i++) {
        if (same_word(names_text(&materials->names, i), name)) {
            *conductivity = materials->conductivities[i];
            return *conductivity > 0 ||
                   fail(config->error, ERROR_FORMAT, "\"%.100s\" conducts no heat", name);
        }
    }
    return fail(config->error, ERROR_FORMAT, "material \"%.100s\" %s", name,
                materials->names.count ? "is not in the -materials file"
                                       : "needs a -materials file");
}

static bool read_setting(const Config *config, SettingKind kind, const char *text, double *value)
{
    if (kind == MATERIAL) {
        return look_up_material(config, text, value);
    }
    const double least = kind == RESISTANCE ? 0 : 1 / MAX_MAGNITUDE;
    if (!parse_number(text, value) || *value < least || *value > MAX_MAGNITUDE) {
        return fail(config->error, ERROR_FORMAT, "expected a positive number, found \"%.40s\"",
                    text);
    }
    *value = kind == LENGTH ? *value * 1e6 : kind == KELVIN ? *value - ZERO_CELSIUS : *value;
    return kind != KELVIN || check_celsius(*value, config->error);
}

bool config_read_side(const char *text, int *side, Error *error)
{
    double cells;
    if (!parse_number(text, &cells) || cells != floor(cells) || cells < 1 || cells > 1e9) {
        return fail(error, ERROR_FORMAT, "expected a count of cells, found \"%.40s\"", text);
    }
    *side = *side ? *side : (int)cells;
    return true;
}

static bool is_off(const char *text, const char *off)
{
    double number;
    return same_word(text, off) || (parse_number(text, &number) && number == 0);
}

/* Sets `known` unless the name is none of HotSpot's. */
static bool read_pair(Config *config, const char *name, const char *text, bool *known)
{
    SolverSettings *settings = config->settings;
    *known = true;
    for (size_t i = 0; i < COUNT_OF(package_settings); i++) {
        const ConfigSetting *setting = &package_settings[i];
        if (same_word(name, setting->name)) {
            return given(config->values[i]) || given(*setting_in(&settings->package, setting)) ||
                   read_setting(config, setting->kind, text, &config->values[i]);
        }
    }
    for (size_t i = 0; i < COUNT_OF(unmodelled); i++) {
        if (same_word(name, unmodelled[i].name)) {
            return is_off(text, unmodelled[i].off) ||
                   fail(config->error, ERROR_FORMAT, "%s is not modelled", unmodelled[i].subject);
        }
    }
    if (same_word(name, "grid_rows") || same_word(name, "grid_cols")) {
        GridShape *grid = &settings->grid;
        return config_read_side(text, same_word(name, "grid_rows") ? &grid->rows : &grid->columns,
                                config->error);
    }
    *known = same_word(name, "leakage_used");
    settings->leaks = settings->leaks || (*known && !is_off(text, "0"));
    for (size_t i = 0; i < COUNT_OF(without_bearing); i++) {
        *known = *known || same_word(name, without_bearing[i]);
    }
    return true;
}

bool hotspot_config_read(TextReader *reader, const Materials *materials, SolverSettings *settings,
                         Warnings *warnings, Error *error)
{
    Config config = {materials, settings, .error = error};
    for (size_t i = 0; i < COUNT_OF(config.values); i++) {
        config.values[i] = NAN;
    }
    char *rest;
    size_t pairs = 0;
    for (const char *name; (name = next_entry(reader, &rest, error)); pairs++) {
        const char *text = next_word(&rest);
        bool known;
        if (*name != '-' || !text) {
            return text_fail(reader, error, "expected -NAME VALUE, found \"%.40s\"", name);
        }
        if (!read_pair(&config, name + 1, text, &known)) {
            error_prefix(error, "%.40s", name);
            return text_fail_here(reader, error);
        }
        if (!known) {
            warn(warnings, "%s:%zu: %.40s is not a setting of HotSpot, and has no effect",
                 reader->name, reader->number, name);
        }
    }
    if (pairs == 0) {
        warn(warnings, "%s holds no settings", reader->name);
    }
    for (size_t i = 0; i < COUNT_OF(package_settings); i++) {
        double *value = setting_in(&settings->package, &package_settings[i]);
        *value = given_or(*value, config.values[i]);
    }
    return !reader->failed;
}
