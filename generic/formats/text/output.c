#include "formats/text/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

#include "base/memory.h"
#include "formats/text/descriptor.h"

enum { BUFFER_SIZE = 1 << 16, PATH_SIZE = 4096 };

struct Output {
    char name[PATH_SIZE];       /* as given */
    char target[PATH_SIZE];     /* the same, past any symbolic link */
    char draft[PATH_SIZE + 32]; /* empty when writing straight to a device or pipe */
    int descriptor;
    int failure; /* the first errno, or 0; ECANCELED if the work was stopped */
    Error stop;  /* why it was stopped */
    WorkSpan span;
    size_t flushes;
    bool zipped;
    z_stream stream;
    size_t used;
    char buffer[BUFFER_SIZE];
};

static void note_failure(Output *output, bool happened)
{
    if (happened && !output->failure) {
        output->failure = errno;
    }
}

static void note_stop(Output *output, bool stopped)
{
    if (stopped) {
        output->failure = ECANCELED;
    }
}

static void create_draft(Output *output, const struct stat *old)
{
    if (!old || !realpath(output->name, output->target)) {
        memcpy(output->target, output->name, PATH_SIZE);
    }
    if (old && access(output->target, W_OK) != 0) {
        return;
    }
    const char *slash = strrchr(output->target, '/');
    const int folder = slash ? (int)(slash + 1 - output->target) : 0;
    char draft[sizeof output->draft];
    int attempt = 0;
    do {
        format_text(draft, sizeof draft, "%.*s.thermoclock-%ld-%d", folder, output->target,
                    (long)getpid(), attempt);
        output->descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (output->descriptor < 0 && errno == EEXIST && ++attempt < 1000);

    if (output->descriptor >= 0) {
        memcpy(output->draft, draft, sizeof draft);
        if (old) {
            fchmod(output->descriptor, old->st_mode & 0777); /* not every file system can */
        }
    }
}

static void open_descriptor(Output *output)
{
    struct stat old;
    const bool exists = stat(output->name, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        output->descriptor = open(output->name, O_WRONLY | O_CLOEXEC | O_NONBLOCK);
        note_failure(output, output->descriptor < 0);
    } else {
        create_draft(output, exists ? &old : NULL);
        note_failure(output, output->descriptor < 0);
    }
}

Output *output_open_within(const char *path, WorkSpan span, Error *error)
{
    Output *output;
    if (!ALLOCATE(output, 1, error)) {
        return NULL;
    }
    output->descriptor = -1;
    output->span = span;
    const size_t length = format_text(output->name, PATH_SIZE, "%s", path);
    if (length >= PATH_SIZE) {
        output->failure = ENAMETOOLONG;
    } else {
        open_descriptor(output);
    }
    if (!output->failure && length > 3 && strcmp(path + length - 3, ".gz") == 0) {
        output->zipped = deflateInit2(&output->stream, 3, Z_DEFLATED, MAX_WBITS + 16, 8,
                                      Z_DEFAULT_STRATEGY) == Z_OK;
        output->failure = output->zipped ? 0 : ENOMEM;
    }
    if (output->failure) {
        output_close(output, true, error);
        return NULL;
    }
    return output;
}

Output *output_open(const char *path, Error *error)
{
    return output_open_within(path, (WorkSpan){0}, error);
}

bool output_failed(const Output *output)
{
    return output->failure != 0;
}

static void write_all(Output *output, const char *bytes, size_t count)
{
    while (count > 0 && !output->failure) {
        const ssize_t written = write(output->descriptor, bytes, count);
        if (written >= 0) {
            bytes += written;
            count -= (size_t)written;
        } else if (errno == EINTR || errno == EAGAIN) {
            note_stop(output, !descriptor_wait(output->descriptor, POLLOUT, output->span.work,
                                               &output->stop));
        } else {
            output->failure = errno;
        }
    }
}

static void write_zipped(Output *output, int mode)
{
    z_stream *stream = &output->stream;
    char zipped[BUFFER_SIZE / 4];
    stream->next_in = (const unsigned char *)output->buffer;
    stream->avail_in = (uInt)output->used;
    do {
        stream->next_out = (unsigned char *)zipped;
        stream->avail_out = sizeof zipped;
        deflate(stream, mode);
        write_all(output, zipped, sizeof zipped - stream->avail_out);
    } while (stream->avail_out == 0);
}

static void flush(Output *output, bool last)
{
    note_stop(output, !work_open_step(output->span, output->flushes++, 1, &output->stop));
    if (output->zipped) {
        write_zipped(output, last ? Z_FINISH : Z_NO_FLUSH);
    } else {
        write_all(output, output->buffer, output->used);
    }
    output->used = 0;
}

bool output_close(Output *output, bool complete, Error *error)
{
    const bool planned = output->draft[0] != '\0';
    if (output->descriptor >= 0) {
        if (complete && !output->failure) {
            flush(output, true);
            note_failure(output, planned && fsync(output->descriptor) != 0 && errno != EINVAL);
            note_stop(output, !output->failure && !work_reach(output->span, 1, &output->stop));
        }
        note_failure(output, close(output->descriptor) != 0);
    }
    if (planned && complete && !output->failure) {
        note_failure(output, rename(output->draft, output->target) != 0);
    }
    const bool written = complete && !output->failure;
    if (planned && !written) {
        unlink(output->draft);
    }
    if (complete && output->stop.kind != ERROR_NONE) {
        *error = output->stop;
    } else if (complete && !written) {
        error_set(error, output->failure == ENOMEM ? ERROR_MEMORY : ERROR_FILE,
                  "%s: cannot write: %s", output->name, system_message(output->failure).text);
    }
    if (output->zipped) {
        deflateEnd(&output->stream);
    }
    free(output);
    return written;
}

void output_bytes(Output *output, const char *bytes, size_t count)
{
    while (count > 0 && !output->failure) {
        const size_t room = BUFFER_SIZE - output->used, part = count < room ? count : room;
        memcpy(output->buffer + output->used, bytes, part);
        output->used += part;
        bytes += part;
        count -= part;
        if (output->used == BUFFER_SIZE) {
            flush(output, false);
        }
    }
}

void output_text(Output *output, const char *text)
{
    output_bytes(output, text, strlen(text));
}

void output_format(Output *output, const char *format, ...)
{
    if (output->failure) {
        return;
    }
    char small[512];
    va_list arguments;
    va_start(arguments, format);
    const size_t length = format_list(small, sizeof small, format, arguments);
    va_end(arguments);
    if (length < sizeof small) {
        output_bytes(output, small, length);
        return;
    }
    char *large = malloc(length + 1);
    if (!large) {
        output->failure = ENOMEM;
        return;
    }
    va_start(arguments, format);
    format_list(large, length + 1, format, arguments);
    va_end(arguments);
    output_bytes(output, large, length);
    free(large);
}
