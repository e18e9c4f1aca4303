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

enum { BUFFER_SIZE = 1 << 16, PATH_SIZE = 4096 };

struct Output {
    char name[PATH_SIZE];          /* as given */
    char target[PATH_SIZE];        /* the same, past any symbolic link */
    char topology[PATH_SIZE + 32]; /* empty when writing straight to a device or pipe */
    int descriptor;
    int failure; /* the first errno, or 0 */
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

static void create_topology(Output *output, const struct stat *old)
{
    if (!old || !realpath(output->name, output->target)) {
        memcpy(output->target, output->name, PATH_SIZE);
    }
    if (old && access(output->target, W_OK) != 0) {
        return;
    }
    const char *slash = strrchr(output->target, '/');
    const int folder = slash ? (int)(slash + 1 - output->target) : 0;
    char topology[sizeof output->topology];
    int attempt = 0;
    do {
        format_text(topology, sizeof topology, "%.*s.thermoclock-%ld-%d", folder, output->target,
                    (long)getpid(), attempt);
        output->descriptor = open(topology, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (output->descriptor < 0 && errno == EEXIST && ++attempt < 1000);

    if (output->descriptor >= 0) {
        memcpy(output->topology, topology, sizeof topology);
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
        note_failure(output, output->descriptor < 0 || fcntl(output->descriptor, F_SETFL, 0) < 0);
    } else {
        create_topology(output, exists ? &old : NULL);
        note_failure(output, output->descriptor < 0);
    }
}

Output *output_open(const char *path, Error *error)
{
    Output *output;
    if (!ALLOCATE(output, 1, error)) {
        return NULL;
    }
    output->descriptor = -1;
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

static void write_all(Output *output, const char *bytes, size_t count)
{
    while (count > 0 && !output->failure) {
        const ssize_t written = write(output->descriptor, bytes, count);
        note_failure(output, written < 0 && errno != EINTR);
        if (written > 0) {
            bytes += written;
            count -= (size_t)written;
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
    if (output->zipped) {
        write_zipped(output, last ? Z_FINISH : Z_NO_FLUSH);
    } else {
        write_all(output, output->buffer, output->used);
    }
    output->used = 0;
}

bool output_close(Output *output, bool complete, Error *error)
{
    const bool planned = output->topology[0] != '\0';
    if (output->descriptor >= 0) {
        if (complete) {
            flush(output, true);
            note_failure(output, planned && fsync(output->descriptor) != 0 && errno != EINVAL);
        }
        note_failure(output, close(output->descriptor) != 0);
    }
    if (planned && complete && !output->failure) {
        note_failure(output, rename(output->topology, output->target) != 0);
    }
    const bool written = complete && !output->failure;
    if (planned && !written) {
        unlink(output->topology);
    }
    if (complete && !written) {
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
    while (count > 0) {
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
