/* Commands, declared as data, and their dispatch. */
#pragma once

#include "tcl/binding/progress.h"

/* A key of a result, for the help. */
typedef struct {
    const char *name, *unit, *help;
} ResultKey;

typedef struct Command Command;

/* Either `run` or `subcommands` is set. Tables end with a NULL name, and lists with NULL. */
struct Command {
    const char *name;
    const char *summary; /* one sentence */
    const Option *options;
    size_t size; /* of the structure that the options fill */
    bool (*run)(Call *call, void *arguments);
    const char *returns; /* in a phrase, as "the delay in ps" */
    const ResultKey *keys;
    const Command *const *subcommands;
};

/* Runs `command`, which words[0] names, and leaves its result or error in the interpreter. */
int command_invoke(const Command *command, Tcl_Interp *interp, struct Object *self, int count,
                   Tcl_Obj *const words[]);

/* The command as a dict, from which library/help.tcl writes the help and the reference. */
Tcl_Obj *command_describe(const Command *command);
