#include "base/names.h"

#include <string.h>

#include "base/memory.h"

/* FNV-1a, with a final mix because names often differ only in their last digits. */
static uint32_t hash_of(const char *name)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (; *name; name++) {
        hash = (hash ^ (unsigned char)*name) * 0x100000001b3U;
    }
    return (uint32_t)((hash * 0x9e3779b97f4a7c15U) >> 32);
}

/* The slot that holds `name`, or the free one where it belongs. */
static NameSlot *slot_for(const Names *names, const char *name, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        NameSlot *slot = &names->slots[i & (names->slot_count - 1)];
        if (slot->entry == 0 ||
            (slot->hash == hash && strcmp(names_text(names, slot->entry - 1), name) == 0)) {
            return slot;
        }
    }
}

static bool double_index(Names *names, Error *error)
{
    const size_t count = names->slot_count ? 2 * names->slot_count : 64;
    NameSlot *slots;
    if (!ALLOCATE(slots, count, error)) {
        return false;
    }
    for (size_t old = 0; old < names->slot_count; old++) {
        if (names->slots[old].entry) {
            size_t i = names->slots[old].hash & (count - 1);
            while (slots[i].entry) {
                i = (i + 1) & (count - 1);
            }
            slots[i] = names->slots[old];
        }
    }
    free(names->slots);
    names->slots = slots;
    names->slot_count = count;
    return true;
}

int32_t names_append(Names *names, const char *name, Error *error)
{
    const size_t size = strlen(name) + 1;
    if (names->text_size + size > INT32_MAX) {
        error_set(error, ERROR_LIMIT, "more than 2 GB of names");
        return NONE;
    }
    if (!RESERVE(names->text, names->text_capacity, names->text_size + size, error) ||
        !RESERVE(names->starts, names->capacity, names->count + 1, error)) {
        return NONE;
    }
    memcpy(names->text + names->text_size, name, size);
    names->starts[names->count] = (uint32_t)names->text_size;
    names->text_size += size;
    return (int32_t)names->count++;
}

int32_t names_intern(Names *names, const char *name, Error *error)
{
    if (2 * names->count >= names->slot_count && !double_index(names, error)) {
        return NONE;
    }
    const uint32_t hash = hash_of(name);
    NameSlot *slot = slot_for(names, name, hash);
    if (slot->entry == 0) {
        *slot = (NameSlot){hash, names_append(names, name, error) + 1};
    }
    return slot->entry - 1;
}

int32_t names_find(const Names *names, const char *name)
{
    return names->slots ? slot_for(names, name, hash_of(name))->entry - 1 : NONE;
}

void names_drop_index(Names *names)
{
    free(names->slots);
    names->slots = NULL;
    names->slot_count = 0;
}

void names_free(Names *names)
{
    free(names->text);
    free(names->starts);
    free(names->slots);
    *names = (Names){0};
}

enum {
    MAX_WANTED = 255, /* bytes: no one mistypes a longer name */
    MAX_EDITS = 3,
    EDIT_DISTANCE = 1 << 16, /* one edit outweighs any difference in length */
};

static bool in_word(char c)
{
    return is_digit(c) || (lower_case(c) >= 'a' && lower_case(c) <= 'z');
}

static unsigned fewer(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

/* The fewest insertions, deletions, replacements and swaps of neighbours that make `wanted` into a
 * run of the words of `name`. */
static unsigned edits_to_words(const char *wanted, size_t length, const char *name)
{
    unsigned columns[3][MAX_WANTED + 1], fewest = (unsigned)length;
    for (unsigned i = 0; i <= length; i++) {
        columns[0][i] = i;
    }
    for (size_t k = 1; name[k - 1]; k++) {
        unsigned *now = columns[k % 3];
        const unsigned *last = columns[(k - 1) % 3], *earlier = columns[(k + 1) % 3];
        const char c = lower_case(name[k - 1]);
        now[0] = in_word(c) ? last[0] + 1 : 0;
        for (size_t i = 1; i <= length; i++) {
            now[i] = fewer(fewer(now[i - 1], last[i]) + 1, last[i - 1] + (wanted[i - 1] != c));
            if (i > 1 && k > 1 && wanted[i - 2] == c && wanted[i - 1] == lower_case(name[k - 2])) {
                now[i] = fewer(now[i], earlier[i - 2] + 1);
            }
        }
        fewest = in_word(name[k]) ? fewest : fewer(fewest, now[length]);
    }
    return fewest;
}

void names_seek_nearest(const Names *names, const char *wanted, NearestName *nearest)
{
    char lower[MAX_WANTED];
    const size_t length = strlen(wanted);
    if (length == 0 || length > MAX_WANTED) {
        return;
    }
    for (size_t i = 0; i < length; i++) {
        lower[i] = lower_case(wanted[i]);
    }
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names_text(names, i);
        const size_t edits = edits_to_words(lower, length, name), own = strlen(name);
        const size_t distance =
            edits * EDIT_DISTANCE + (own > length ? own - length : length - own);
        if (edits <= MAX_EDITS && 3 * edits <= length &&
            (!nearest->name || distance < nearest->distance)) {
            *nearest = (NearestName){name, distance};
        }
    }
}

Suggestion suggest_nearest(NearestName nearest)
{
    Suggestion suggestion = {""};
    if (nearest.name) {
        format_text(suggestion.text, sizeof suggestion.text, "; did you mean \"%.200s\"?",
                    nearest.name);
    }
    return suggestion;
}

Suggestion names_suggest(const Names *names, const char *wanted)
{
    NearestName nearest = {0};
    names_seek_nearest(names, wanted, &nearest);
    return suggest_nearest(nearest);
}
