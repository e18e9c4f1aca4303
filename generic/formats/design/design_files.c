#include "formats/design/design_files.h"

#include "base/memory.h"

typedef bool Reader(TextReader *reader, Design *design, Error *error);

static bool read_each(Reader *read, char *const *paths, size_t count, WorkSpan span, Design *design,
                      Error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const WorkSpan part =
            work_part(span, (double)i / (double)count, (double)(i + 1) / (double)count);
        TextReader reader;
        ok = text_open_within(&reader, paths[i], part, error) && read(&reader, design, error);
        text_close(&reader);
    }
    return ok;
}

static bool read_spef(const DesignFiles *files, Design *design, Error *error)
{
    TextReader reader;
    const bool ok =
        text_open_within(&reader, files->spef, work_stage(files->work, "SPEF"), error) &&
        spef_read(&reader, files->spef_settings, design, error);
    text_close(&reader);
    return ok;
}

static bool finish_layers(const DesignFiles *files, Design *design, Error *error)
{
    for (size_t i = 0; i < files->layer_count; i++) {
        if (!technology_override(&design->technology, &files->layers[i], error)) {
            return fail_within(error, "-layers");
        }
    }
    technology_finish(&design->technology, design->tcr, design->tref);
    return true;
}

Design *design_read(const DesignFiles *files, Error *error)
{
    Design *design = design_create(error);
    if (!design) {
        return NULL;
    }
    design->tcr = given_or(files->tcr, COPPER_TCR);
    design->tcr_assumed = !given(files->tcr);
    design->tref = files->tref;
    design->cells.pin_range = files->pin_range;
    design->cells.tc = files->gate_tc;
    if (read_each(lef_read, files->lef.items, files->lef.count, work_stage(files->work, "LEF"),
                  design, error) &&
        finish_layers(files, design, error) &&
        read_each(liberty_read, files->liberty.items, files->liberty.count,
                  work_stage(files->work, "Liberty"), design, error) &&
        read_each(def_read, &files->def, 1, work_stage(files->work, "DEF"), design, error) &&
        (!files->spef || read_spef(files, design, error)) && design_reconcile(design, error)) {
        return design;
    }
    design_free(design);
    return NULL;
}
