#include "tcl/binding/interruption.h"

static bool is_past_deadline(Tcl_Interp *interp)
{
    if (!Tcl_LimitTypeEnabled(interp, TCL_LIMIT_TIME)) {
        return false;
    }
    Tcl_Time now, deadline;
    Tcl_GetTime(&now);
    Tcl_LimitGetTime(interp, &deadline);
    return now.sec > deadline.sec || (now.sec == deadline.sec && now.usec > deadline.usec);
}

/* Tcl looks at a limit only at one chance in so many, its granularity. That suits commands of a
 * microsecond. Our steps are far longer, so past the deadline one of them is worth a whole round of
 * chances. */
static bool is_past_limit(Tcl_Interp *interp)
{
    enum { MOST_CHANCES = 1 << 20 }; /* a few ms */
    const int wanted =
        is_past_deadline(interp) ? Tcl_LimitGetGranularity(interp, TCL_LIMIT_TIME) : 1;
    for (int chance = 0; chance < wanted && chance < MOST_CHANCES; chance++) {
        if (Tcl_LimitReady(interp) && Tcl_LimitCheck(interp) != TCL_OK) {
            return true;
        }
    }
    return false;
}

bool interp_must_stop(void *context)
{
    Tcl_Interp *interp = context;
    /* A cancellation from another thread arrives as an asynchronous event. */
    if ((Tcl_AsyncReady() && Tcl_AsyncInvoke(interp, TCL_OK) != TCL_OK) || is_past_limit(interp) ||
        Tcl_Canceled(interp, TCL_LEAVE_ERR_MSG) != TCL_OK) {
        return true;
    }
    if (!Tcl_InterpDeleted(interp)) {
        return false;
    }
    Tcl_SetObjResult(interp, new_text("the interpreter is being deleted"));
    Tcl_SetErrorCode(interp, "THERMOCLOCK", error_kind_name(ERROR_CANCELLED), (char *)NULL);
    return true;
}
