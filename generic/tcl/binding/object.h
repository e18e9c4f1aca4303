/* Object commands: maps, segments, trees and designs. */
#pragma once

#include "tcl/binding/command.h"

typedef struct {
    Command methods; /* named for the class; its subcommands include &destroy_method */
    void (*release)(void *data);
} ObjectClass;

/* Lives until its command is deleted and every call that uses it has returned. */
typedef struct Object {
    const ObjectClass *class;
    void *data;
    Tcl_Command token; /* NULL once the command is deleted */
    int references;
    struct Retired *retired; /* data that was replaced while a call may still read it */
    Tcl_Obj *doubts;         /* about the units of what it was made from */
} Object;

extern const Command destroy_method;

/* Makes a command that owns `data`, and returns its name. On failure releases `data`. */
Tcl_Obj *object_create(Call *call, const ObjectClass *class, void *data);

/* The same as the call's result. NULL data stands for a failure that has set the error. */
bool call_return_object(Call *call, const ObjectClass *class, void *data);

/* Makes the object stand for `data`, which it takes even when it fails. The old data lasts until
 * every call that uses the object has returned, so a callback cannot pull it from under one. */
bool object_replace(Object *object, void *data, Error *error);

/* Whether more than one call is using the object. */
bool object_is_shared(const Object *object);

/* Keeps an object's data alive until release_object is called on a field that holds it. */
static inline Object *object_retain(Object *object)
{
    object->references++;
    return object;
}

/* The live object of this class that `name` names, or NULL. */
Object *object_lookup(Tcl_Interp *interp, const ObjectClass *class, Tcl_Obj *name);

/* The type of an option that names an object: Object *, held for the call; NULL. */
#define OBJECT_TYPE(form, class)                                                                   \
    {                                                                                              \
        form, parse_object, NULL, release_object, class                                            \
    }

bool parse_object(Call *call, const OptionType *type, Tcl_Obj *value, void *field);
void release_object(void *field);
