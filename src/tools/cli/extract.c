/* dx9spv extract */
#include "tools/cli/batch.h"
#include "tools/cli/commands.h"
#include "tools/cli/flag_values.h"
#include "tools/cli/output.h"
#include "tools/cli/pair_set.h"
#include "tools/extract/index.h"

#include <inttypes.h>
#include <stdlib.h>

/* Threads share a large file out in parts. Their size is fixed, so the finds do not depend on the
 * number of threads. */
enum { PART_SIZE = 8 << 20, ENTRIES_TO_FLUSH = 1024 };

static bool wants_json;

struct part {
    const char *path;
    bool can_seek;
    uint64_t start;
    uint64_t end; /* UINT64_MAX for a file's last */
};

struct extraction {
    const char *folder; /* NULL to list only */
    struct buffer parts;

    /* Under os_lock. */
    struct pair_set seen; /* of hashes and sizes */
    uint64_t counts[FIND_EFFECT + 1];
    struct index index;
    enum status index_status;
};

struct part_search {
    struct extraction *extraction;
    struct job *job;
    enum status status;
};

static enum status write_find(struct buffer *messages, const char *folder,
                              const struct index_entry *entry)
{
    char name[FIND_NAME_SIZE];
    name_index_entry(entry, name);
    char *path = join_path(folder, name);
    const struct find *find = &entry->find;
    struct buffer old = heap_buffer();
    const bool is_there = os_read_file(path, OS_REGULAR_ONLY, find->size + 1, &old) == 0 &&
                          old.size == find->size && memcmp(old.data, find->bytes, old.size) == 0;
    const enum status status =
        is_there ? STATUS_OK : write_output(messages, path, find->bytes, find->size);
    buffer_free(&old);
    free(path);
    return status;
}

/* A mere list ends with its reader, as in `extract game | head`. */
static bool is_wanted(const struct extraction *extraction)
{
    os_lock();
    const bool is_read = extraction->index_status == STATUS_OK;
    os_unlock();
    return is_read || extraction->folder;
}

static bool take_find(void *context, const struct find *find)
{
    struct part_search *part = context;
    struct extraction *extraction = part->extraction;
    struct job *job = part->job;
    const struct index_entry entry = make_index_entry(find);
    os_lock();
    const bool is_new = pair_set_add(&extraction->seen, (struct pair){entry.hash, find->size});
    extraction->counts[find->kind] += is_new;
    os_unlock();
    if (is_new && extraction->folder)
        part->status =
            worse_status(part->status, write_find(&job->messages, extraction->folder, &entry));
    buffer_append(&job->results, &entry, sizeof(entry));
    if (job->results.size / sizeof(entry) % ENTRIES_TO_FLUSH == 0)
        flush_job(job);
    return is_wanted(extraction);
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
    if (!is_wanted(extraction))
        return STATUS_OK;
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

static void print_entries(const struct job *job, void *context)
{
    struct extraction *extraction = context;
    const char *source = input_name(part_of(extraction, job)->path);
    const struct index_entry *entries = job->results.data;
    if (extraction->index_status != STATUS_OK)
        return;
    for (size_t i = 0; i < job->results.size / sizeof(*entries); i++)
        print_index_entry(&extraction->index, &entries[i], source);
    extraction->index_status = finish_standard_output();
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
    fprintf(stderr, "%" PRIu64 " shader%s and %" PRIu64 " effect%s in %zu file%s", shaders,
            shaders == 1 ? "" : "s", effects, effects == 1 ? "" : "s", file_count,
            file_count == 1 ? "" : "s");
    if (extraction->index.count > shaders + effects)
        fprintf(stderr, ", found in %" PRIu64 " places", extraction->index.count);
    if (extraction->index.count == 0)
        fputs(". Of what is compressed, only .xnb files are searched", stderr);
    else if (!extraction->folder)
        fputs(". Add -o OUTDIR to write them", stderr);
    fputs(".\n", stderr);
}

static enum status extract_files(const struct file_list *files, const struct request *request)
{
    struct extraction extraction = {
        .folder = request->output, .parts = heap_buffer(), .index = begin_index(wants_json)};
    uint64_t size = 0;
    for (size_t i = 0; i < files->count; i++) {
        if (request->output)
            protect_input(files->paths[i]);
        size += add_parts(&extraction.parts, files->paths[i]);
    }
    struct batch batch = {extraction.parts.size / sizeof(struct part), search_part, print_entries,
                          &extraction, .progress = progress_start(size)};
    batch.progress.counts_bytes = true;
    /* JSON leaves its last line open, so the two cannot share a terminal. */
    batch.progress.is_terminal &= !(wants_json && os_is_terminal(stdout));
    run_batch(&batch, request->thread_count);
    if (extraction.index_status == STATUS_OK) {
        end_index(&extraction.index);
        extraction.index_status = finish_standard_output();
        print_totals(&extraction, files->count);
    }
    free(extraction.seen.slots);
    buffer_free(&extraction.parts);
    return worse_status(batch.status, extraction.index_status);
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
