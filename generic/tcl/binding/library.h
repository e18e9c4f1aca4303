/* The scripts of library/, which are compiled into the package. */
#pragma once

#include "tcl/binding/command.h"

typedef struct {
    const char *name; /* its path in library/, without .tcl */
    const unsigned char *text;
} LibraryScript;

extern const LibraryScript library_scripts[];

/* The text of library/NAME.tcl, or NULL if there is none. */
const char *library_text(const char *name);

/* Evaluates library/NAME.tcl at global level, unless this interpreter has already. */
bool library_require(Call *call, const char *name);

/* Calls ::thermoclock::internal::NAME, which library/NAME.tcl defines, on one value. */
bool library_call(Call *call, const char *name, Tcl_Obj *argument);

/* library_require for scripts: ::thermoclock::internal::require NAME. */
extern const Command require_command;
