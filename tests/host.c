/* A program that embeds the package, as a timer or a router would, and lets a script watch it:
 *
 *   fail_allocation N    the Nth allocation from now fails; returns how far off the last one was
 *   live_allocations     how many blocks the package holds
 *   in_threads SCRIPT    runs the script in two threads at once, and returns both results
 *   eco_by_hand ...      makes an ECO of given changes: see eco_by_hand.h
 *
 * The linker's --wrap sends the package's own allocations, and no others, through this file. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <tcl.h>

#include "eco_by_hand.h"

int Thermoclock_Init(Tcl_Interp *interp);

static atomic_long countdown, live;

static bool must_fail(void)
{
    return atomic_fetch_sub(&countdown, 1) == 1;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

void *__wrap_malloc(size_t size)
{
    return must_fail() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return must_fail() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    if (!block) {
        return __wrap_malloc(size);
    }
    return must_fail() ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block)
{
    live -= block != NULL;
    __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier)

static int fail_allocation(void *data, Tcl_Interp *interp, int count, Tcl_Obj *const words[])
{
    (void)data;
    long which;
    if (count != 2 || Tcl_GetLongFromObj(interp, words[1], &which) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, Tcl_NewWideIntObj(atomic_exchange(&countdown, which)));
    return TCL_OK;
}

static int live_allocations(void *data, Tcl_Interp *interp, int count, Tcl_Obj *const words[])
{
    (void)data, (void)count, (void)words;
    Tcl_SetObjResult(interp, Tcl_NewWideIntObj(live));
    return TCL_OK;
}

typedef struct {
    pthread_t thread;
    const char *script;
    Tcl_DString result;
} Job;

static void *run_job(void *argument)
{
    Job *job = argument;
    Tcl_Interp *interp = Tcl_CreateInterp();
    if (Thermoclock_Init(interp) == TCL_OK) {
        Tcl_EvalEx(interp, job->script, -1, 0);
    }
    Tcl_DStringAppend(&job->result, Tcl_GetStringResult(interp), -1);
    Tcl_DeleteInterp(interp);
    Tcl_FinalizeThread();
    return NULL;
}

static int in_threads(void *data, Tcl_Interp *interp, int count, Tcl_Obj *const words[])
{
    (void)data;
    Job jobs[2];
    int started = 0;
    for (; count == 2 && started < 2; started++) {
        jobs[started].script = Tcl_GetString(words[1]);
        Tcl_DStringInit(&jobs[started].result);
        if (pthread_create(&jobs[started].thread, NULL, run_job, &jobs[started]) != 0) {
            break;
        }
    }
    for (int i = 0; i < started; i++) {
        pthread_join(jobs[i].thread, NULL);
        Tcl_AppendElement(interp, Tcl_DStringValue(&jobs[i].result));
        Tcl_DStringFree(&jobs[i].result);
    }
    return started == 2 ? TCL_OK : TCL_ERROR;
}

static int initialize(Tcl_Interp *interp)
{
    Tcl_CreateObjCommand(interp, "fail_allocation", fail_allocation, NULL, NULL);
    Tcl_CreateObjCommand(interp, "live_allocations", live_allocations, NULL, NULL);
    Tcl_CreateObjCommand(interp, "in_threads", in_threads, NULL, NULL);
    Tcl_CreateObjCommand(interp, "eco_by_hand", eco_by_hand, NULL, NULL);
    Tcl_StaticPackage(NULL, "Thermoclock", Thermoclock_Init, NULL);
    return Tcl_Init(interp) == TCL_OK ? Tcl_EvalEx(interp, "load {} Thermoclock", -1, 0)
                                      : TCL_ERROR;
}

int main(int argc, char **argv)
{
    Tcl_Main(argc, argv, initialize);
    return 0;
}
