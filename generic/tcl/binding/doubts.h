/* Doubts about units. A doubt is a warning that outlives its call: each object keeps those of the
 * call that made it, and hands them to every call that uses it. So a slip in one command shows in
 * the `warnings` of all that is computed from it.
 *
 * A set of doubts is a Tcl list of messages, to which its holder has a reference; NULL is none. */
#pragma once

#include "tcl/binding/call.h"

/* The options whose values are being parsed, from the innermost out. */
struct OptionTrail {
    const char *name;
    const OptionTrail *outer;
};

/* Adds a doubt to the call's, after the names of the options that it arose in. */
void call_doubt(Call *call, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds one message as it stands, unless the set has it or is full. */
void doubts_add(Tcl_Obj **doubts, const char *message);

void doubts_merge(Tcl_Obj **doubts, Tcl_Obj *more);
void doubts_clear(Tcl_Obj **doubts);
bool doubts_hold(Tcl_Obj *doubts, const char *message);

/* NULL past the last. */
const char *doubt_at(Tcl_Obj *doubts, size_t index);
