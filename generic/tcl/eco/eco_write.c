/* $eco write. */
#include "tcl/eco/eco_object.h"

const Command eco_write_method = {
    .name = "write",
    .summary = "Writes the changes as a script, or the whole of the changed design.",
    .subcommands = (const Command *const[]){&eco_script_format, NULL},
};
