#include "formats/liberty/liberty_scaling.h"

#include "base/memory.h"

/* What each axis is called in a k-factor, in operating conditions, and at its nominal value. */
static const struct {
    const char *factor, *condition, *nominal;
} axis_names[PVT_COUNT] = {{"process", "process", "nom_process"},
                           {"volt", "voltage", "nom_voltage"},
                           {"temp", "temperature", "nom_temperature"}};

static const char *const scaled_names[SCALED_COUNT] = {"cell_rise", "cell_fall", "rise_transition",
                                                       "fall_transition", "pin_cap"};

void scaling_free(LibertyScaling *scaling)
{
    names_free(&scaling->condition_names);
    names_free(&scaling->group_names);
    free(scaling->conditions);
    free(scaling->groups);
}

static void read_factor(LibertyFile *file, const Statement *statement, KFactors *factors)
{
    for (PvtAxis axis = 0; axis < PVT_COUNT; axis++) {
        for (ScaledValue value = 0; value < SCALED_COUNT; value++) {
            char name[NAME_SIZE];
            format_text(name, sizeof name, "k_%s_%s", axis_names[axis].factor, scaled_names[value]);
            if (statement_is(statement, name)) {
                factors->k[axis][value] = liberty_number(file);
            }
        }
    }
    liberty_skip(file, statement);
}

static void read_group(LibertyFile *file, LibertyScaling *scaling)
{
    const int32_t number =
        LIBERTY_DEFINE(file, &scaling->group_names, scaling->groups, scaling->group_capacity);
    KFactors factors = {0};
    for (Statement statement; liberty_next(file, &statement);) {
        read_factor(file, &statement, &factors);
    }
    if (number != NONE) {
        scaling->groups[number] = factors;
    }
}

static void read_conditions(LibertyFile *file, LibertyScaling *scaling)
{
    const int32_t number = LIBERTY_DEFINE(file, &scaling->condition_names, scaling->conditions,
                                          scaling->condition_capacity);
    Pvt conditions = {{NAN, NAN, NAN}};
    for (Statement statement; liberty_next(file, &statement); liberty_skip(file, &statement)) {
        for (PvtAxis axis = 0; axis < PVT_COUNT; axis++) {
            if (statement_is(&statement, axis_names[axis].condition)) {
                conditions.at[axis] = liberty_number(file);
            }
        }
    }
    if (number != NONE) {
        scaling->conditions[number] = conditions;
    }
}

static bool read_nominal(LibertyFile *file, const Statement *statement, Pvt *nominal)
{
    for (PvtAxis axis = 0; axis < PVT_COUNT; axis++) {
        if (statement_is(statement, axis_names[axis].nominal)) {
            nominal->at[axis] = liberty_number(file);
            return true;
        }
    }
    return false;
}

bool scaling_read(LibertyFile *file, const Statement *statement, LibertyScaling *scaling)
{
    if (statement->is_group && statement_is(statement, "operating_conditions")) {
        read_conditions(file, scaling);
    } else if (statement->is_group && statement_is(statement, "scaling_factors")) {
        read_group(file, scaling);
    } else if (statement->is_group) {
        return false;
    } else if (statement_is(statement, "default_operating_conditions")) {
        format_text(scaling->default_name, sizeof scaling->default_name, "%s", file->value);
    } else if (lower_case(statement->name[0]) == 'k' && statement->name[1] == '_') {
        read_factor(file, statement, &scaling->factors);
    } else {
        return read_nominal(file, statement, &scaling->nominal);
    }
    return true;
}

/* NULL if the library names none, and then a timer scales nothing. */
static const Pvt *default_conditions(const LibertyScaling *scaling)
{
    const int32_t number = names_find(&scaling->condition_names, scaling->default_name);
    return number == NONE ? NULL : &scaling->conditions[number];
}

static bool scales_along(const LibertyScaling *scaling, PvtAxis axis)
{
    bool scales = false;
    for (ScaledValue value = 0; value < SCALED_COUNT; value++) {
        scales |= scaling->factors.k[axis][value] != 0;
        for (size_t i = 0; i < scaling->group_names.count; i++) {
            scales |= scaling->groups[i].k[axis][value] != 0;
        }
    }
    return scales && default_conditions(scaling);
}

Pvt scaling_conditions(const LibertyScaling *scaling, const char *library, Warnings *warnings)
{
    const Pvt *chosen = default_conditions(scaling);
    const Pvt *stated = chosen ? chosen : scaling->conditions;
    Pvt pvt = scaling->nominal;
    for (PvtAxis axis = 0; stated && axis < PVT_COUNT; axis++) {
        if (scales_along(scaling, axis) && !given(pvt.at[axis])) {
            warn(warnings, "library \"%s\" has no %s, so its k_%s factors are not applied", library,
                 axis_names[axis].nominal, axis_names[axis].factor);
        }
        pvt.at[axis] = scales_along(scaling, axis) ? given_or(stated->at[axis], pvt.at[axis])
                                                   : given_or(pvt.at[axis], stated->at[axis]);
    }
    const double celsius = pvt.at[PVT_TEMPERATURE];
    const bool settled = stated && (chosen || scaling->condition_names.count == 1);
    if (settled && fabs(stated->at[PVT_TEMPERATURE] - celsius) > 0) {
        warn(warnings,
             "library \"%s\" is taken at its nom_temperature, %g C, though its operating "
             "conditions are at %g C",
             library, celsius, stated->at[PVT_TEMPERATURE]);
    } else if (!settled && given(celsius) && !given(scaling->nominal.at[PVT_TEMPERATURE])) {
        warn(warnings,
             "library \"%s\" has no nom_temperature or default_operating_conditions, and is taken "
             "at its first operating conditions, %g C",
             library, celsius);
    }
    return pvt;
}

const KFactors *scaling_group(const LibertyScaling *scaling, const char *name)
{
    const int32_t number = names_find(&scaling->group_names, name);
    return number == NONE ? &scaling->factors : &scaling->groups[number];
}

double scaling_factor(const LibertyScaling *scaling, const KFactors *factors, ScaledValue value)
{
    const Pvt *conditions = default_conditions(scaling);
    double factor = 1;
    for (PvtAxis axis = 0; conditions && axis < PVT_COUNT; axis++) {
        const double offset = given_or(conditions->at[axis] - scaling->nominal.at[axis], 0);
        factor *= 1 + offset * factors->k[axis][value];
    }
    return factor;
}
