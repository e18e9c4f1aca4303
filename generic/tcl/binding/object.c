#include "tcl/binding/object.h"

#include <stdint.h>

#include "base/memory.h"
#include "tcl/binding/doubts.h"

typedef struct Retired {
    void *data;
    struct Retired *next;
} Retired;

/* One reference is the command's own. */
static int call_count(const Object *object)
{
    return object->references - (object->token != NULL);
}

bool object_is_shared(const Object *object)
{
    return call_count(object) > 1;
}

bool object_replace(Object *object, void *data, Error *error)
{
    Retired *old;
    if (!ALLOCATE(old, 1, error)) {
        object->class->release(data);
        return false;
    }
    *old = (Retired){object->data, object->retired};
    object->retired = old;
    object->data = data;
    return true;
}

static void object_release(Object *object)
{
    if (!object) {
        return;
    }
    object->references--;
    while (object->retired && call_count(object) == 0) {
        Retired *old = object->retired;
        object->retired = old->next;
        object->class->release(old->data);
        free(old);
    }
    if (object->references == 0) {
        object->class->release(object->data);
        doubts_clear(&object->doubts);
        free(object);
    }
}

static int invoke_method(void *client_data, Tcl_Interp *interp, int count, Tcl_Obj *const words[])
{
    Object *object = client_data;
    object->references++;
    const int status = command_invoke(&object->class->methods, interp, object, count, words);
    object_release(object);
    return status;
}

static void forget_command(void *client_data)
{
    Object *object = client_data;
    object->token = NULL;
    object_release(object);
}

static bool run_destroy(Call *call, void *arguments)
{
    (void)arguments;
    Tcl_DeleteCommandFromToken(call->interp, call->self->token);
    return true;
}

const Command destroy_method = {
    .name = "destroy",
    .summary = "Deletes the object. Others that use it keep what they need.",
    .run = run_destroy,
};

/* Serial numbers never repeat in an interpreter, so a stale name cannot find a new object. */
static Tcl_Obj *fresh_name(Tcl_Interp *interp, const ObjectClass *class)
{
    static const char key[] = "thermoclock serial";
    uintptr_t serial = (uintptr_t)Tcl_GetAssocData(interp, key, NULL);
    char name[64];
    do {
        format_text(name, sizeof name, "::thermoclock::%s%ju", class->methods.name,
                    (uintmax_t)++serial);
    } while (Tcl_FindCommand(interp, name, NULL, 0));
    Tcl_SetAssocData(interp, key, NULL, (void *)serial); // NOLINT(performance-no-int-to-ptr)
    return new_text(name);
}

Tcl_Obj *object_create(Call *call, const ObjectClass *class, void *data)
{
    Object *object;
    if (!ALLOCATE(object, 1, &call->error)) {
        class->release(data);
        return NULL;
    }
    *object = (Object){class, data, NULL, 1};
    doubts_merge(&object->doubts, call->doubts);
    Tcl_Obj *name = fresh_name(call->interp, class);
    object->token = Tcl_CreateObjCommand(call->interp, Tcl_GetString(name), invoke_method, object,
                                         forget_command);
    if (!object->token) {
        error_set(&call->error, ERROR_CANCELLED, "the interpreter is being deleted");
        object_release(object);
        discard(name);
        return NULL;
    }
    return name;
}

bool call_return_object(Call *call, const ObjectClass *class, void *data)
{
    if (data && !work_check(&call->work, &call->error)) {
        class->release(data); /* Tcl would stop the script before it learnt the name */
        return false;
    }
    Tcl_Obj *name = data ? object_create(call, class, data) : NULL;
    return name && call_return(call, name);
}

Object *object_lookup(Tcl_Interp *interp, const ObjectClass *class, Tcl_Obj *name)
{
    Tcl_CmdInfo info;
    if (!Tcl_GetCommandInfo(interp, Tcl_GetString(name), &info) || info.objProc != invoke_method) {
        return NULL;
    }
    Object *object = info.objClientData;
    return object->class == class ? object : NULL;
}

bool parse_object(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    const ObjectClass *class = type->detail;
    Object *object = object_lookup(call->interp, class, value);
    if (!object) {
        const char *name = Tcl_GetString(value);
        const bool exists = Tcl_FindCommand(call->interp, name, NULL, 0) != NULL;
        return fail(&call->error, ERROR_OBJECT, "\"%.100s\" is not a %s%s", name,
                    class->methods.name, exists ? "" : ": it was destroyed, or never existed");
    }
    object->references++;
    doubts_merge(&call->doubts, object->doubts);
    *(Object **)field = object;
    return true;
}

void release_object(void *field)
{
    object_release(*(Object **)field);
}
