#include "formats/text/table_ahead.h"

#include <string.h>

#include "base/memory.h"

enum { BYTES_AHEAD = 1 << 20 };

static bool hold_line(LinesAhead *ahead, const TextReader *reader, Error *error)
{
    if (!RESERVE(ahead->text, ahead->text_capacity, ahead->size + reader->length + 1, error) ||
        !RESERVE(ahead->lines, ahead->capacity, ahead->count + 1, error)) {
        return false;
    }
    ahead->lines[ahead->count++] = (HeldLine){ahead->size, reader->length, reader->number,
                                              reader->unfinished, reader->recoded};
    memcpy(ahead->text + ahead->size, reader->line, reader->length);
    ahead->size += reader->length;
    ahead->text[ahead->size++] = '\n';
    return true;
}

bool lines_ahead_fill(LinesAhead *ahead, TextReader *reader, Error *error)
{
    do {
        if (!hold_line(ahead, reader, error)) {
            return false;
        }
    } while (ahead->size < BYTES_AHEAD && text_next_line(reader, error));
    return !reader->failed;
}

bool lines_ahead_next(LinesAhead *ahead, TextReader *reader, Error *error)
{
    if (ahead->next == ahead->count || reader->failed) {
        return text_next_line(reader, error);
    }
    const HeldLine held = ahead->lines[ahead->next++];
    reader->line = ahead->text + held.start;
    reader->line[held.length] = '\0';
    reader->length = held.length;
    reader->number = held.number;
    reader->unfinished = held.unfinished;
    reader->recoded = held.recoded;
    return true;
}

void lines_ahead_free(LinesAhead *ahead)
{
    free(ahead->text);
    free(ahead->lines);
}
