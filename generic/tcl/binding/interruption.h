/* How an interpreter stops a command that is still running. */
#pragma once

#include "tcl/binding/call.h"

/* A Watch's `must_stop` for a Tcl_Interp. It is true once the interpreter is past a limit,
 * cancelled or deleted, and then leaves Tcl's own error there. It may run a limit's handlers. */
bool interp_must_stop(void *context);
