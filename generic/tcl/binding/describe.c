/* A command's declaration as a Tcl value. */
#include "tcl/binding/command.h"
#include "tcl/binding/values.h"

static Tcl_Obj *new_optional_text(const char *text)
{
    return new_text(text ? text : "");
}

static Tcl_Obj *describe_form(const Option *option)
{
    if (option->unit || option->type->parse != parse_choice) {
        return new_optional_text(option->unit ? option->unit : option->type->form);
    }
    Tcl_Obj *form = Tcl_NewObj();
    for (const char *const *choice = option->type->detail; *choice; choice++) {
        Tcl_AppendStringsToObj(form, *choice, choice[1] ? "|" : "", (char *)NULL);
    }
    return form;
}

/* `usual` is in words, and `range` is the same as two numbers. Both are empty if any value is
 * usual. */
static void describe_quantity(const Option *option, Tcl_Obj *entry)
{
    const Quantity *quantity = option_quantity(option);
    const bool bounded = quantity && quantity != &any_quantity;
    Tcl_Obj *range = new_list();
    if (bounded) {
        list_append(range, Tcl_NewDoubleObj(quantity->usual.low));
        list_append(range, Tcl_NewDoubleObj(quantity->usual.high));
    }
    dict_put(entry, "real", Tcl_NewBooleanObj(is_real_type(option->type)));
    dict_put(entry, "range", range);
    dict_put(entry, "usual", new_text(bounded ? usual_text(quantity).text : ""));
}

static Tcl_Obj *describe_options(const Option *table)
{
    OptionList list;
    options_flatten(table, &list);
    Tcl_Obj *options = Tcl_NewDictObj();
    for (size_t i = 0; i < list.count; i++) {
        const Option *option = list.options[i];
        Tcl_Obj *entry = Tcl_NewDictObj();
        dict_put(entry, "form", describe_form(option));
        dict_put(entry, "required", Tcl_NewBooleanObj(option_is_required(option)));
        dict_put(entry, "default", new_optional_text(option->fallback));
        dict_put(entry, "help", new_optional_text(option->help));
        describe_quantity(option, entry);
        dict_put(options, option->name, entry);
    }
    return options;
}

static Tcl_Obj *describe_keys(const ResultKey *key)
{
    Tcl_Obj *keys = Tcl_NewDictObj();
    for (; key && key->name; key++) {
        Tcl_Obj *entry = Tcl_NewDictObj();
        dict_put(entry, "unit", new_optional_text(key->unit));
        dict_put(entry, "help", new_optional_text(key->help));
        dict_put(keys, key->name, entry);
    }
    return keys;
}

/* Recursion is as deep as the static tables nest: three levels. */
Tcl_Obj *command_describe(const Command *command)
{
    Tcl_Obj *subcommands = Tcl_NewDictObj();
    for (const Command *const *each = command->subcommands; each && *each; each++) {
        dict_put(subcommands, (*each)->name, command_describe(*each));
    }
    Tcl_Obj *description = Tcl_NewDictObj();
    dict_put(description, "summary", new_optional_text(command->summary));
    dict_put(description, "options", describe_options(command->options));
    dict_put(description, "returns", new_optional_text(command->returns));
    dict_put(description, "keys", describe_keys(command->keys));
    dict_put(description, "subcommands", subcommands);
    return description;
}
