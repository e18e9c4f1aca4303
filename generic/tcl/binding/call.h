/* One call of a command, and the making of its result. */
#pragma once

#define USE_TCL_STUBS
#include <tcl.h>

#include "base/error.h"
#include "base/geometry.h"
#include "base/work_span.h"

#if TCL_MAJOR_VERSION < 9 && !defined(TCL_SIZE_MAX)
typedef int Tcl_Size;
#endif

typedef struct OptionTrail OptionTrail;

typedef struct {
    Tcl_Interp *interp;
    struct Object *self; /* whose method this is, or NULL */
    Tcl_Obj *result;     /* holds a reference; NULL for an empty result */
    bool not_finite;     /* a NaN or an infinity was about to be returned */
    Work work;         /* stops at `interp limit` and `interp cancel`, and reports to `progress` */
    Tcl_Obj *progress; /* holds a reference to the -progress callback; or NULL */
    Tcl_Obj *doubts;   /* about units, as in tcl/binding/doubts.h */
    const OptionTrail *trail;
    Error error;
    Warnings warnings;
} Call;

/* Makes `value` the result. True, so that a command can end `return call_return(...)`. */
bool call_return(Call *call, Tcl_Obj *value);

/* Returns a dict with the call's doubts and warnings added under "warnings". */
bool call_return_dict(Call *call, Tcl_Obj *dict);

/* Runs a command at global level, and makes its result the call's. */
bool call_evaluate(Call *call, Tcl_Obj *command);

/* Tcl ends the process when it runs out of memory. So a result that grows with the design first
 * asks here whether there is room for `count` items of about `size` bytes. */
bool call_has_room(Call *call, size_t count, size_t size);

/* Frees a value that nothing holds. */
void discard(Tcl_Obj *value);

/* A number that is not finite makes the call fail when it returns. */
Tcl_Obj *new_number(Call *call, double value);
Tcl_Obj *new_numbers(Call *call, const double *values, size_t count);
Tcl_Obj *new_count(size_t count);
Tcl_Obj *new_text(const char *text);
Tcl_Obj *new_point(Call *call, Point point);
Tcl_Obj *new_box(Call *call, Box box);
Tcl_Obj *new_path(Call *call, Path path);
Tcl_Obj *new_list(void);

void list_append(Tcl_Obj *list, Tcl_Obj *item);
void dict_put(Tcl_Obj *dict, const char *key, Tcl_Obj *value);
void dict_put_number(Call *call, Tcl_Obj *dict, const char *key, double value);
