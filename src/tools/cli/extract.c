/* dx9spv extract */
#include "tools/cli/batch.h"
#include "tools/cli/commands.h"
#include "tools/cli/flag_values.h"
#include "tools/cli/output.h"
#include "tools/cli/pair_set.h"
#include "tools/extract/search.h"
#include "tools/print/json.h"
#include "tools/print/printable.h"

#include <inttypes.h>
#include <stdlib.h>

/* Threads share a large file out in parts. Their size is fixed, so the finds do not depend on the
 * number of threads. */
enum { PART_SIZE = 8 << 20, RECORDS_TO_FLUSH = 1024, NAME_SIZE = 48, FORMAT_VERSION = 1 };

static bool wants_json;

struct part {
    const char *path;
    bool can_seek;
    uint64_t start;
    uint64_t end; /* UINT64_MAX for a file's last */
};

/* What is left of a find for the index. */
struct record {
    struct find find; /* without its bytes */
    uint64_t hash;
};

struct extraction {
    const char *folder; /* NULL to list only */
    struct buffer parts;
    struct json json;

    /* Under os_lock. */
    struct pair_set seen; /* of hashes and sizes */
    uint64_t counts[FIND_EFFECT + 1];
    uint64_t listed;
};

struct part_search {
    struct extraction *extraction;
    struct job *job;
    enum status status;
};

/* Never 0. Multiplying carries each bit upward, and the shift brings it back down. */
static uint64_t hash_bytes(const uint8_t *bytes, size_t size)
{
    uint64_t hash = size;
    for (size_t at = 0; at < size; at += sizeof(hash)) {
        uint8_t word[sizeof(hash)] = {0};
        memcpy(word, bytes + at, size - at < sizeof(word) ? size - at : sizeof(word));
        hash ^= load_word_pair(word);
        for (int round = 0; round < 2; round++)
            hash = (hash ^ hash >> 32) * GOLDEN_RATIO;
    }
    return hash ? hash : 1;
}

/* The name depends on the content alone: no file chooses it, and it is the same in every run. */
static void name_record(const struct record *record, char name[NAME_SIZE])
{
    static const char *const suffixes[] = {
        [FIND_VERTEX_SHADER] = "vso", [FIND_PIXEL_SHADER] = "pso", [FIND_EFFECT] = "fxb"};
    snprintf(name, NAME_SIZE, "%s-%016" PRIx64 ".%s", record->find.profile, record->hash,
             suffixes[record->find.kind]);
}

static enum status write_find(struct buffer *messages, const char *folder,
                              const struct record *record)
{
    char name[NAME_SIZE];
    name_record(record, name);
    char *path = join_path(folder, name);
    const struct find *find = &record->find;
    struct buffer old = heap_buffer();
    const bool is_there = os_read_file(path, OS_REGULAR_ONLY, find->size + 1, &old) == 0 &&
                          old.size == find->size && memcmp(old.data, find->bytes, old.size) == 0;
    const enum status status =
        is_there ? STATUS_OK : write_output(messages, path, find->bytes, find->size);
    buffer_free(&old);
    free(path);
    return status;
}

static bool take_find(void *context, const struct find *find)
{
    struct part_search *part = context;
    struct extraction *extraction = part->extraction;
    struct job *job = part->job;
    struct record record = {*find, hash_bytes(find->bytes, find->size)};
    os_lock();
    const bool is_new = pair_set_add(&extraction->seen, (struct pair){record.hash, find->size});
    extraction->counts[find->kind] += is_new;
    os_unlock();
    if (is_new && extraction->folder)
        part->status =
            worse_status(part->status, write_find(&job->messages, extraction->folder, &record));
    record.find.bytes = NULL;
    buffer_append(&job->results, &record, sizeof(record));
    if (job->results.size / sizeof(record) % RECORDS_TO_FLUSH == 0)
        flush_job(job);
    return true;
}

static const struct part *part_of(const struct extraction *extraction, const struct job *job)
{
    return (const struct part *)extraction->parts.data + job->index;
}

static int search_stream(struct part_search *context, const struct part *part, FILE *stream)
{
    struct job *job = context->job;
    const char *name = input_name(part->path);
    struct window window = window_on_stream(stream, part->start, part->can_seek);
    window_reach(&window, part->start + 1);
    const char *archive = part->start ? NULL : archive_kind(window.bytes, (size_t)window.end);
    if (archive)
        print_remark(&job->messages, name, "warning",
                     "what is compressed in this %s archive is not searched; unpack it first",
                     archive);
    struct search search = {job->input->compiler, take_find, .context = context};
    search_window(&search, &window, part->end);
    if (search.has_passed_over)
        print_remark(&job->messages, name, "warning",
                     "after byte %" PRIu64 ", too much only looks like effects and .xnb files, so "
                     "not all of it was opened",
                     part->start);
    job->progress = (window.end < part->end ? window.end : part->end) - part->start;
    window_free(&window);
    return window.error;
}

static enum status search_part(struct job *job, void *extraction)
{
    const struct part *part = part_of(extraction, job);
    struct part_search context = {extraction, job, STATUS_OK};
    FILE *stream = stdin;
    int error = is_standard_stream(part->path) ? 0 : os_open(part->path, OS_ANY_FILE, &stream);
    if (!error && part->start)
        error = os_seek(stream, part->start);
    if (!error)
        error = search_stream(&context, part, stream);
    if (stream != stdin)
        fclose(stream);
    return worse_status(context.status,
                        print_system_error(&job->messages, input_name(part->path), "read", error));
}

static void print_row(const struct record *record, const char *name, const char *source)
{
    const struct find *find = &record->find;
    char offset[NAME_SIZE];
    const int length = snprintf(offset, sizeof(offset), "%" PRIu64, find->offset);
    if (find->unpacked_offset)
        snprintf(offset + length, sizeof(offset) - (size_t)length, "+%zu", find->unpacked_offset);
    printf("%-28s %-7s %8zu %11s  ", name, find->profile, find->size, offset);
    print_escaped(stdout, source);
    putchar('\n');
}

static void print_entry(struct json *json, const struct record *record, const char *name,
                        const char *source)
{
    json_begin_object(json, NULL, JSON_ONE_LINE);
    json_string(json, "file", name);
    json_string(json, "profile", record->find.profile);
    json_integer(json, "size", (int64_t)record->find.size);
    json_integer(json, "offset", (int64_t)record->find.offset);
    if (record->find.unpacked_offset)
        json_integer(json, "unpacked_offset", (int64_t)record->find.unpacked_offset);
    json_string(json, "source", source);
    json_end_object(json);
}

static void print_records(const struct job *job, void *context)
{
    struct extraction *extraction = context;
    const char *source = input_name(part_of(extraction, job)->path);
    const struct record *records = job->results.data;
    if (!wants_json && extraction->listed == 0)
        printf("%-28s %-7s %8s %11s  %s\n", "FILE", "PROFILE", "SIZE", "OFFSET", "SOURCE");
    for (size_t i = 0; i < job->results.size / sizeof(*records); i++, extraction->listed++) {
        char name[NAME_SIZE];
        name_record(&records[i], name);
        if (wants_json)
            print_entry(&extraction->json, &records[i], name, source);
        else
            print_row(&records[i], name, source);
    }
    if (os_is_terminal(stdout))
        fflush(stdout);
}

/* Returns the file's size. What has none, such as a pipe, is one part. */
static uint64_t add_parts(struct buffer *parts, const char *path)
{
    struct os_file file = {0};
    if (is_standard_stream(path) || os_examine(path, &file) != 0 || file.kind != OS_REGULAR)
        file.size = 0;
    for (struct part part = {path, file.size > 0, 0, 0}; part.end != UINT64_MAX;
         part.start = part.end) {
        part.end = file.size - part.start > PART_SIZE ? part.start + PART_SIZE : UINT64_MAX;
        buffer_append(parts, &part, sizeof(part));
    }
    return file.size;
}

static void print_totals(const struct extraction *extraction, size_t file_count)
{
    const uint64_t *counts = extraction->counts;
    const uint64_t shaders = counts[FIND_VERTEX_SHADER] + counts[FIND_PIXEL_SHADER];
    const uint64_t effects = counts[FIND_EFFECT];
    fflush(stdout);
    fprintf(stderr, "%" PRIu64 " shader%s and %" PRIu64 " effect%s in %zu file%s", shaders,
            shaders == 1 ? "" : "s", effects, effects == 1 ? "" : "s", file_count,
            file_count == 1 ? "" : "s");
    if (extraction->listed > shaders + effects)
        fprintf(stderr, ", found in %" PRIu64 " places", extraction->listed);
    if (extraction->listed == 0)
        fputs(". Of what is compressed, only .xnb files are searched", stderr);
    else if (!extraction->folder)
        fputs(". Add -o OUTDIR to write them", stderr);
    fputs(".\n", stderr);
}

static enum status extract_files(const struct file_list *files, const struct request *request)
{
    struct extraction extraction = {.folder = request->output, .parts = heap_buffer()};
    uint64_t size = 0;
    for (size_t i = 0; i < files->count; i++) {
        if (request->output)
            protect_input(files->paths[i]);
        size += add_parts(&extraction.parts, files->paths[i]);
    }
    struct batch batch = {extraction.parts.size / sizeof(struct part), search_part, print_records,
                          &extraction, .progress = progress_start(size)};
    batch.progress.counts_bytes = true;
    if (wants_json) {
        json_begin_object(&extraction.json, NULL, JSON_LINES);
        json_integer(&extraction.json, "version", FORMAT_VERSION);
        json_begin_array(&extraction.json, "finds", JSON_LINES);
        /* The line is left open after each find, so the two cannot share a terminal. */
        batch.progress.is_terminal &= !os_is_terminal(stdout);
    }
    run_batch(&batch, request->thread_count);
    if (wants_json) {
        json_end_array(&extraction.json);
        json_end_object(&extraction.json);
    }
    const enum status status = worse_status(batch.status, finish_standard_output());
    print_totals(&extraction, files->count);
    free(extraction.seen.slots);
    buffer_free(&extraction.parts);
    return status;
}

static bool is_not_output(const char *path, const struct os_file *file, const void *output)
{
    (void)path;
    return !os_is_same_file(file, output);
}

static enum status run(struct request *request)
{
    struct os_file output = {0};
    if (request->output) {
        if (make_folder(NULL, request->output) != STATUS_OK)
            return STATUS_FAILED;
        os_examine(request->output, &output);
    }
    struct file_list files = {.wants = is_not_output, .context = &output};
    enum status status = list_files(&files, request->operands, request->operand_count, "files");
    status = worse_status(status, extract_files(&files, request));
    file_list_free(&files);
    return status;
}

static enum status check(const struct request *request)
{
    if (request->output && is_standard_stream(request->output))
        return print_call_error("'extract' needs a folder as its output, not standard output");
    return STATUS_OK;
}

static const struct flag flags[] = {
    {"output", "OUTDIR", "the folder to write to; without it, just list", read_text, FIELD(output),
     .letter = 'o'},
    {"json", NULL, "print the index as JSON, not as a table", read_switch, .variable = &wants_json},
    THREAD_COUNT_FLAG,
    {0},
};

const struct command extract_command = {
    .name = "extract",
    .usage = " [OPTION]... IN|DIR... [-o OUTDIR]",
    .summary = "find the shaders and effects inside files of any kind",
    .description =
        "Searches files of any kind, such as a game's programs and packs, for shaders and\n"
        "compiled effects. Prints an index of where each lies, and writes each once, as\n"
        "a file that the other commands take. It looks inside effects and .xnb files,\n"
        "but unpacks no other archive. - is standard input.\n",
    .examples = "  dx9spv extract game.exe\n"
                "  dx9spv extract --json game/ -o shaders/ > index.json\n",
    .operands = SOME_OPERANDS,
    .flags = flags,
    .check = check,
    .run = run,
};
