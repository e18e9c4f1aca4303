/* wire_layer, and layers as option values. */
#include "tcl/wire/wire_commands.h"
#include "wire/presets.h"

static const Option layer_options[] = {
    {"-name", &name_type, offsetof(Layer, name), NULL, NULL, "the layer's name in DEF"},
    {"-capacitance", &positive_type, offsetof(Layer, capacitance), "fF/um", NULL,
     "the total capacitance per length, coupling included"},
    {"-resistance", &positive_type, offsetof(Layer, resistance), "ohm/um", NULL,
     "the resistance per length at -tref"},
    {"-resistivity", &positive_type, offsetof(Layer, resistivity), "uohm cm", NULL,
     "the metal's resistivity at -tref"},
    {"-tcr", &number_type, offsetof(Layer, tcr), "1/C", NULL,
     "the temperature coefficient of resistance, from -tref; by default 0"},
    {"-tref", &celsius_type, offsetof(Layer, tref), "C", NULL,
     "the reference temperature; by default 25"},
    {"-inductance", &nonnegative_type, offsetof(Layer, inductance), "pH/um", NULL,
     "the inductance per length; 0 removes a preset's"},
    {"-width", &positive_type, offsetof(Layer, width), "um", NULL, "the width of the metal"},
    {"-thickness", &positive_type, offsetof(Layer, thickness), "um", NULL,
     "the thickness of the metal"},
    {"-height", &positive_type, offsetof(Layer, height), "um", NULL,
     "the thickness of the dielectric beneath the metal"},
    {"-k_metal", &positive_type, offsetof(Layer, k_metal), "W/(m K)", NULL,
     "the thermal conductivity of the metal"},
    {"-k_dielectric", &positive_type, offsetof(Layer, k_dielectric), "W/(m K)", NULL,
     "the thermal conductivity of the dielectric"},
    {"-fringe", &nonnegative_type, offsetof(Layer, fringe), NULL, NULL,
     "the width that fringing adds to the heat's path, as a multiple of -height; by default 0.88"},
    {"-conductance", &positive_type, offsetof(Layer, conductance), "W/(K m^3)", NULL,
     "the thermal conductance to the die, in place of -height, -k_dielectric and -fringe"},
    {"-j_avg_limit", &positive_type, offsetof(Layer, j_avg_limit), "MA/cm^2", NULL,
     "the technology's electromigration (EM) limit on average current density"},
    {"-j_rms_limit", &positive_type, offsetof(Layer, j_rms_limit), "MA/cm^2", NULL,
     "the technology's limit on RMS current density"},
    {"-cv_metal", &positive_type, offsetof(Layer, cv_metal), "J/(K m^3)", NULL,
     "the heat capacity of the metal"},
    {"-cv_dielectric", &positive_type, offsetof(Layer, cv_dielectric), "J/(K m^3)", NULL,
     "the heat capacity of the dielectric"},
    {"-melting_point", &celsius_type, offsetof(Layer, melting_point), "C", NULL,
     "the melting point of the metal"},
    {"-latent_heat", &positive_type, offsetof(Layer, latent_heat), "J/m^3", NULL,
     "the metal's latent heat of fusion"},
    {"-cooling_estimated", &nonnegative_type, offsetof(Layer, cooling_estimated), "0|1", NULL,
     "whether -height and the conductivities are guesses, so that results which use them warn; a "
     "new -height or -conductance clears it"},
    {NULL},
};

Tcl_Obj *new_layer(Call *call, const Layer *layer)
{
    Tcl_Obj *dict = Tcl_NewDictObj();
    if (*layer->name) {
        dict_put(dict, "name", new_text(layer->name));
    }
    for (const Field *field = layer_fields; field->name; field++) {
        if (given(field_value(layer, field))) {
            dict_put_number(call, dict, field->name, field_value(layer, field));
        }
    }
    return dict;
}

/* A preset's name, or a dict. */
static bool parse_layer(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    Words words;
    const bool is_name = parse_words(call, value, &words) && words.count == 1;
    return (is_name ? layer_preset(Tcl_GetString(words.items[0]), field, &call->error)
                    : options_parse_dict(call, layer_options, value, field)) &&
           layer_complete(field, &call->error);
}

static void clear_layer(void *field)
{
    *(Layer *)field = layer_blank();
}

const OptionType layer_type = {"LAYER", parse_layer, clear_layer};

static bool parse_layers(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    LayerList *layers = field;
    Words words;
    double number;
    /* A lone layer will do for a list of one. Unlike a list, it ends in a number. */
    const bool is_one = parse_words(call, value, &words) && words.count > 1 &&
                        parse_number(Tcl_GetString(words.items[words.count - 1]), &number);
    bool ok;
    layers->items = (is_one ? parse_lone_item : parse_array)(call, value, &layer_type,
                                                             sizeof(Layer), &layers->count, &ok);
    return ok && (layers->count > 0 || fail_expected(call, type->form, value));
}

static void release_layers(void *field)
{
    const LayerList *layers = field;
    release_array(layers->items, &layer_type, sizeof(Layer), layers->count);
}

const OptionType layers_type = {"{LAYER ...}", parse_layers, NULL, release_layers};

typedef struct {
    Layer base, layer;
    int metal, dielectric;
} LayerQuery;

static const OptionType metal_type = CHOICE_TYPE("Cu", "AlCu");
static const OptionType dielectric_type = CHOICE_TYPE("oxide", "low-k", "air");

static const Option query_options[] = {
    {"PRESET", &layer_type, offsetof(LayerQuery, base), "alcu|cu65|LAYER", NULL,
     "the layer to start from: alcu, the AlCu line of Ajami et al.; cu65, the 65 nm copper line of "
     "Wang et al.; or any LAYER. Resistance follows a new cross-section; capacitance does not"},
    {"-metal", &metal_type, offsetof(LayerQuery, metal), NULL, NULL,
     "the metal, which sets the properties that wire_materials lists"},
    {"-dielectric", &dielectric_type, offsetof(LayerQuery, dielectric), NULL, NULL,
     "the dielectric, which sets thermal properties only"},
    OPTION_GROUP(layer_options, offsetof(LayerQuery, layer)),
    {NULL},
};

static bool run_layer(Call *call, void *arguments)
{
    LayerQuery *query = arguments;
    if (query->metal != NONE) {
        layer_set_metal(&query->base, &metals[query->metal]);
    }
    if (query->dielectric != NONE) {
        layer_set_dielectric(&query->base, &dielectrics[query->dielectric]);
    }
    layer_inherit(&query->layer, query->base);
    return layer_complete(&query->layer, &call->error) &&
           call_return(call, new_layer(call, &query->layer));
}

const Command wire_layer_command = {
    .name = "wire_layer",
    .summary = "Describes a routing layer.",
    .options = query_options,
    .size = sizeof(LayerQuery),
    .run = run_layer,
    .returns = "a LAYER: a dict keyed by the options' names without the dash",
};

static void put_material(Call *call, Tcl_Obj *materials, const Material *material,
                         void (*set)(Layer *, const Material *))
{
    Layer layer = layer_blank();
    set(&layer, material);
    Tcl_Obj *dict = new_layer(call, &layer);
    dict_put(dict, "source", new_text(material->source));
    dict_put(materials, material->name, dict);
}

static bool run_materials(Call *call, void *arguments)
{
    (void)arguments;
    Tcl_Obj *materials = Tcl_NewDictObj();
    for (size_t i = 0; i < METAL_COUNT; i++) {
        put_material(call, materials, &metals[i], layer_set_metal);
    }
    for (size_t i = 0; i < DIELECTRIC_COUNT; i++) {
        put_material(call, materials, &dielectrics[i], layer_set_dielectric);
    }
    return call_return(call, materials);
}

const Command wire_materials_command = {
    .name = "wire_materials",
    .summary = "Lists the metals and dielectrics of wire_layer.",
    .run = run_materials,
    .returns = "a dict from each material to the layer's values that it sets, and their source",
};
