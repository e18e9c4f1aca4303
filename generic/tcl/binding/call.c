#include "tcl/binding/call.h"

#include <string.h>

#include "base/memory.h"
#include "tcl/binding/doubts.h"

bool call_return(Call *call, Tcl_Obj *value)
{
    Tcl_IncrRefCount(value);
    if (call->result) {
        Tcl_DecrRefCount(call->result);
    }
    call->result = value;
    return true;
}

bool call_return_dict(Call *call, Tcl_Obj *dict)
{
    Tcl_Obj *warnings = call->doubts ? Tcl_DuplicateObj(call->doubts) : new_list();
    for (int i = 0; i < call->warnings.count; i++) {
        if (!doubts_hold(call->doubts, call->warnings.messages[i])) {
            list_append(warnings, new_text(call->warnings.messages[i]));
        }
    }
    dict_put(dict, "warnings", warnings);
    return call_return(call, dict);
}

bool call_evaluate(Call *call, Tcl_Obj *command)
{
    if (Tcl_EvalObjEx(call->interp, command, TCL_EVAL_GLOBAL) != TCL_OK) {
        return fail(&call->error, ERROR_SCRIPT, "a script failed");
    }
    return call_return(call, Tcl_GetObjResult(call->interp));
}

bool call_has_room(Call *call, size_t count, size_t size)
{
    void *volatile room = allocate(count, size, &call->error); /* volatile: it must be asked for */
    const bool found = room != NULL;
    free(room);
    return found;
}

void discard(Tcl_Obj *value)
{
    Tcl_IncrRefCount(value);
    Tcl_DecrRefCount(value);
}

Tcl_Obj *new_number(Call *call, double value)
{
    call->not_finite |= !isfinite(value);
    return Tcl_NewDoubleObj(value + 0.0); /* no -0.0 */
}

Tcl_Obj *new_numbers(Call *call, const double *values, size_t count)
{
    Tcl_Obj *list = new_list();
    for (size_t i = 0; i < count; i++) {
        list_append(list, new_number(call, values[i]));
    }
    return list;
}

Tcl_Obj *new_count(size_t count)
{
    return Tcl_NewWideIntObj((Tcl_WideInt)count);
}

Tcl_Obj *new_text(const char *text)
{
    if (!strpbrk(text, "\xf0\xf1\xf2\xf3\xf4")) {
        return Tcl_NewStringObj(text, -1);
    }
    /* Tcl 8 has its own form for characters of four bytes. */
    Tcl_DString converted;
    Tcl_Encoding utf8 = Tcl_GetEncoding(NULL, "utf-8");
    Tcl_ExternalToUtfDString(utf8, text, -1, &converted);
    Tcl_Obj *value = Tcl_NewStringObj(Tcl_DStringValue(&converted), Tcl_DStringLength(&converted));
    Tcl_DStringFree(&converted);
    Tcl_FreeEncoding(utf8);
    return value;
}

Tcl_Obj *new_point(Call *call, Point point)
{
    return new_path(call, (Path){&point, 1});
}

Tcl_Obj *new_box(Call *call, Box box)
{
    return new_numbers(call, (const double[]){box.x0, box.y0, box.x1, box.y1}, 4);
}

Tcl_Obj *new_path(Call *call, Path path)
{
    Tcl_Obj *list = new_list();
    for (size_t i = 0; i < path.count; i++) {
        list_append(list, new_number(call, path.points[i].x));
        list_append(list, new_number(call, path.points[i].y));
    }
    return list;
}

Tcl_Obj *new_list(void)
{
    return Tcl_NewListObj(0, NULL);
}

void list_append(Tcl_Obj *list, Tcl_Obj *item)
{
    Tcl_ListObjAppendElement(NULL, list, item);
}

void dict_put(Tcl_Obj *dict, const char *key, Tcl_Obj *value)
{
    Tcl_Obj *name = new_text(key);
    Tcl_IncrRefCount(name);
    Tcl_DictObjPut(NULL, dict, name, value);
    Tcl_DecrRefCount(name);
}

void dict_put_number(Call *call, Tcl_Obj *dict, const char *key, double value)
{
    dict_put(dict, key, new_number(call, value));
}
