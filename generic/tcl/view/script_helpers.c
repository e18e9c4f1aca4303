/* The internal commands that library/view and library/cli need from C. */
#include "tcl/view/picture_options.h"
#include "view/hot_spot.h"

static const OptionType shown_map_type = OBJECT_TYPE("MAP", &map_class);

typedef struct {
    Object *map;
    Point from, to;
} SpotQuery;

static const Option spot_options[] = {
    {"MAP", &shown_map_type, offsetof(SpotQuery, map), NULL, REQUIRED, "a temperature map"},
    {"-from", &point_type, offsetof(SpotQuery, from), NULL, NULL, "where a hot spot is"},
    {"-to", &point_type, offsetof(SpotQuery, to), NULL, NULL, "where it is to be"},
    {NULL},
};

static bool run_hot_spot(Call *call, void *arguments)
{
    const SpotQuery *query = arguments;
    const ThermalMap *map = query->map->data;
    if (!given(query->from.x) || !given(query->to.x)) {
        return call_return(call, new_point(call, map_hottest(map)));
    }
    return call_return_object(call, &map_class,
                              map_move_hot_spot(map, query->from, query->to, &call->error));
}

static const Command hot_spot_command = {
    .name = "hot_spot",
    .summary = "Gives a map's hottest point, or a new map with a hot spot moved.",
    .options = spot_options,
    .size = sizeof(SpotQuery),
    .run = run_hot_spot,
};

/* What a result was made as, which its text does not tell. All empty values are one to Tcl, and
 * count as lists. */
static const char *kind_of(Tcl_Obj *value)
{
    const char *type = value->typePtr ? value->typePtr->name : "";
    Tcl_Size size = 0;
    if (same_word(type, "dict") && Tcl_DictObjSize(NULL, value, &size) == TCL_OK && size > 0) {
        return "dict";
    }
    if (same_word(type, "double") || same_word(type, "int") || same_word(type, "wideInt")) {
        return "number";
    }
    return same_word(type, "list") || !*Tcl_GetString(value) ? "list" : "text";
}

static bool run_kind(Call *call, void *arguments)
{
    return call_return(call, new_text(kind_of(*(Tcl_Obj **)arguments)));
}

static const Command kind_command = {
    .name = "kind",
    .summary = "Says whether a result is a number, a list, a dict or text, for writing JSON.",
    .options = (const Option[]){{"VALUE", &value_type, 0, NULL, REQUIRED, "a result"}, {NULL}},
    .size = sizeof(Tcl_Obj *),
    .run = run_kind,
};

const Command *const viewer_internals[] = {&snapshot_command, &hot_spot_command, &kind_command,
                                           NULL};
