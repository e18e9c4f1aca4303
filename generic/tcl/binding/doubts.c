#include "tcl/binding/doubts.h"

#include <string.h>

void call_doubt(Call *call, const char *format, ...)
{
    Error doubt = {ERROR_VALUE}; /* worded as the error would be */
    va_list arguments;
    va_start(arguments, format);
    format_list(doubt.message, sizeof doubt.message, format, arguments);
    va_end(arguments);
    for (const OptionTrail *trail = call->trail; trail; trail = trail->outer) {
        error_prefix(&doubt, "%s", trail->name);
    }
    doubts_add(&call->doubts, doubt.message);
}

const char *doubt_at(Tcl_Obj *doubts, size_t index)
{
    Tcl_Obj *message = NULL;
    if (doubts) {
        Tcl_ListObjIndex(NULL, doubts, (Tcl_Size)index, &message);
    }
    return message ? Tcl_GetString(message) : NULL;
}

bool doubts_hold(Tcl_Obj *doubts, const char *message)
{
    const char *held;
    for (size_t i = 0; (held = doubt_at(doubts, i)); i++) {
        if (strcmp(held, message) == 0) {
            return true;
        }
    }
    return false;
}

void doubts_add(Tcl_Obj **doubts, const char *message)
{
    if (doubt_at(*doubts, MAX_WARNINGS - 1) || doubts_hold(*doubts, message)) {
        return;
    }
    Tcl_Obj *more = *doubts ? Tcl_DuplicateObj(*doubts) : new_list(); /* the old may be shared */
    list_append(more, new_text(message));
    doubts_clear(doubts);
    Tcl_IncrRefCount(more);
    *doubts = more;
}

void doubts_merge(Tcl_Obj **doubts, Tcl_Obj *more)
{
    if (more && !*doubts) {
        Tcl_IncrRefCount(more);
        *doubts = more;
        return;
    }
    const char *message;
    for (size_t i = 0; (message = doubt_at(more, i)); i++) {
        doubts_add(doubts, message);
    }
}

void doubts_clear(Tcl_Obj **doubts)
{
    if (*doubts) {
        Tcl_DecrRefCount(*doubts);
    }
    *doubts = NULL;
}
