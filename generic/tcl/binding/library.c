#include "tcl/binding/library.h"

#include <string.h>

#include "tcl/binding/values.h"

const char *library_text(const char *name)
{
    for (const LibraryScript *script = library_scripts; script->name; script++) {
        if (strcmp(script->name, name) == 0) {
            return (const char *)script->text;
        }
    }
    return NULL;
}

bool library_require(Call *call, const char *name)
{
    static const char loaded[] = "::thermoclock::internal::loaded";
    if (Tcl_GetVar2Ex(call->interp, loaded, name, TCL_GLOBAL_ONLY)) {
        return true;
    }
    const char *text = library_text(name);
    if (!text) {
        return fail(&call->error, ERROR_VALUE, "the library has no script \"%.100s\"", name);
    }
    if (!call_evaluate(call, new_text(text))) {
        return false;
    }
    Tcl_SetVar2(call->interp, loaded, name, "1", TCL_GLOBAL_ONLY);
    return true;
}

bool library_call(Call *call, const char *name, Tcl_Obj *argument)
{
    Tcl_Obj *words[] = {Tcl_ObjPrintf("::thermoclock::internal::%s", name), argument};
    Tcl_Obj *command = Tcl_NewListObj(2, words);
    Tcl_IncrRefCount(command);
    const bool ok = library_require(call, name) && call_evaluate(call, command);
    Tcl_DecrRefCount(command);
    return ok;
}

static bool run_require(Call *call, void *arguments)
{
    return library_require(call, *(char **)arguments);
}

const Command require_command = {
    .name = "require",
    .summary = "Evaluates a script of the library, once.",
    .options = (const Option[]){{"NAME", &text_type, 0, NULL, REQUIRED, "the script"}, {NULL}},
    .size = sizeof(char *),
    .run = run_require,
};
