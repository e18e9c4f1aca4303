#include "tcl/binding/command.h"

#include <string.h>

#include "base/memory.h"
#include "tcl/binding/doubts.h"
#include "tcl/binding/interruption.h"
#include "tcl/binding/library.h"
#include "tcl/binding/object.h"
#include "tcl/binding/values.h"

static bool is_help(const Tcl_Obj *word)
{
    /* A value with no text yet, such as a long list, is not that word. */
    return word->bytes && strcmp(word->bytes, "-help") == 0;
}

static bool asks_for_help(size_t count, Tcl_Obj *const words[])
{
    return count > 0 && (is_help(words[0]) || is_help(words[count - 1]));
}

static bool give_help(Call *call, const Command *command, size_t depth, Tcl_Obj *const words[])
{
    Tcl_Obj *script[] = {new_text("::thermoclock::internal::help"),
                         Tcl_NewListObj((Tcl_Size)depth, words), command_describe(command)};
    return library_require(call, "help") &&
           call_evaluate(call, Tcl_NewListObj(COUNT_OF(script), script));
}

/* `word` is NULL if the call ended too soon. */
static const Command *find_subcommand(Call *call, const Command *command, const char *word)
{
    const char *names[MAX_OPTIONS];
    size_t count = 0;
    for (const Command *const *each = command->subcommands; *each; each++) {
        if (word && strcmp((*each)->name, word) == 0) {
            return *each;
        }
        names[count++] = (*each)->name;
    }
    fail_unknown(call, "subcommand", word, names, count);
    return NULL;
}

static bool run_with_options(Call *call, const Command *command, size_t count,
                             Tcl_Obj *const words[])
{
    void *arguments = allocate(1, command->size + 1, &call->error);
    if (!arguments) {
        return false;
    }
    const bool ok = options_parse(call, command->options, count, words, arguments) &&
                    command->run(call, arguments);
    options_release(command->options, arguments);
    free(arguments);
    return ok && (!call->not_finite || fail(&call->error, ERROR_VALUE,
                                            "the result is not finite: check the inputs' units"));
}

static bool dispatch(Call *call, const Command *command, size_t count, Tcl_Obj *const words[])
{
    size_t depth = 1;
    while (command->subcommands && !(depth < count && is_help(words[depth]))) {
        command =
            find_subcommand(call, command, depth < count ? Tcl_GetString(words[depth]) : NULL);
        if (!command) {
            return false;
        }
        depth++;
    }
    return asks_for_help(count - depth, words + depth)
               ? give_help(call, command, depth, words)
               : run_with_options(call, command, count - depth, words + depth);
}

int command_invoke(const Command *command, Tcl_Interp *interp, struct Object *self, int count,
                   Tcl_Obj *const words[])
{
    Watch watch;
    watch_begin(&watch, interp_must_stop, interp);
    Call call; /* not zeroed whole: its buffers are large, and most calls are short */
    call.interp = interp;
    call.self = self;
    call.result = NULL;
    call.not_finite = false;
    call.work = (Work){.watch = &watch};
    call.progress = NULL;
    call.doubts = NULL;
    call.trail = NULL;
    call.error.kind = ERROR_NONE;
    call.error.message[0] = '\0';
    call.warnings.count = 0;

    doubts_merge(&call.doubts, self ? self->doubts : NULL);
    Tcl_Preserve(interp);
    const bool ok = dispatch(&call, command, (size_t)count, words) && !watch.stopped;
    if (ok) {
        Tcl_SetObjResult(interp, call.result ? call.result : Tcl_NewObj());
    } else if (call.error.kind != ERROR_SCRIPT && !watch.stopped) {
        Tcl_ResetResult(interp);
        Tcl_SetObjResult(interp, new_text(call.error.message));
        Tcl_SetErrorCode(interp, "THERMOCLOCK", error_kind_name(call.error.kind), (char *)NULL);
    }
    if (call.result) {
        Tcl_DecrRefCount(call.result);
    }
    if (call.progress) {
        Tcl_DecrRefCount(call.progress);
    }
    doubts_clear(&call.doubts);
    Tcl_Release(interp);
    return ok ? TCL_OK : TCL_ERROR;
}
