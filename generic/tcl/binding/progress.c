#include "tcl/binding/progress.h"

#include "tcl/binding/values.h"

static bool report_progress(void *context, const char *stage, double fraction, Error *error)
{
    Call *call = context;
    Tcl_Interp *interp = call->interp;
    Words prefix;
    if (!parse_words(call, call->progress, &prefix)) {
        *error = call->error;
        return fail_within(error, "-progress");
    }
    if (prefix.count == 0) {
        return true;
    }
    Tcl_Obj *command = Tcl_NewListObj((Tcl_Size)prefix.count, prefix.items);
    list_append(command, new_text(stage));
    list_append(command, Tcl_NewDoubleObj(fraction));
    Tcl_AllowExceptions(interp);
    const int status = Tcl_EvalObjEx(interp, command, TCL_EVAL_GLOBAL);
    if (status == TCL_ERROR) {
        Tcl_AppendObjToErrorInfo(interp, new_text("\n    (-progress callback)"));
        return fail(error, ERROR_SCRIPT, "the -progress callback failed");
    }
    Tcl_ResetResult(interp);
    return (status != TCL_BREAK && !Tcl_InterpDeleted(interp)) ||
           fail(error, ERROR_CANCELLED, "cancelled by the -progress callback");
}

static bool parse_progress(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    (void)field;
    Tcl_IncrRefCount(value);
    if (call->progress) {
        Tcl_DecrRefCount(call->progress);
    }
    call->progress = value;
    call->work.report = report_progress;
    call->work.context = call;
    return true;
}

static const OptionType progress_type = {"COMMAND", parse_progress};

const Option progress_options[] = {
    {"-progress", &progress_type, 0, NULL, NULL,
     "a callback that is given the stage of the work and the fraction done; it cancels the work by "
     "-code break or by an error"},
    {NULL},
};
