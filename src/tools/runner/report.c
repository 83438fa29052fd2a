#include "tools/runner/report.h"

#include "base/text.h"
#include "tools/gpu/validator.h"
#include "tools/os/files.h"
#include "tools/os/paths.h"
#include "tools/os/process.h"
#include "tools/print/json.h"
#include "tools/runner/pictures.h"

#include <stdlib.h>

#define FAILURE_FOLDER "failures"

enum { REPORT_VERSION = 1 };

static const char *const outcome_names[HARNESS_OUTCOME_COUNT] = {"passed", "failed", "skipped"};

static const struct {
    const char *key;
    const char *suffix;
} evidence_names[EVIDENCE_COUNT] = {[EVIDENCE_VERTEX_MODULE] = {"vertex_module", ".vert.spv"},
                                    [EVIDENCE_PIXEL_MODULE] = {"pixel_module", ".frag.spv"},
                                    [EVIDENCE_PICTURE] = {"picture", ".png"},
                                    [EVIDENCE_TEST] = {"test", TEST_SUFFIX}};

void report_begin(struct report *report)
{
    report->entries = heap_buffer();
    report->home = os_home_folder();
    report->user = os_user_name();
    for (size_t end = report->home ? strlen(report->home) : 0;
         end && is_path_separator(report->home[end - 1]); end--)
        report->home[end - 1] = '\0';
}

void report_free(struct report *report)
{
    struct report_entry *entries = report->entries.data;
    for (size_t i = 0; i < ITEM_COUNT(report->entries, *entries); i++) {
        free(entries[i].name);
        free(entries[i].reason);
        free(entries[i].error);
        for (size_t kind = 0; kind < EVIDENCE_COUNT; kind++)
            free(entries[i].files[kind]);
    }
    buffer_free(&report->entries);
    free(report->home);
    free(report->user);
    free(report->error);
}

/* ---- Leaving the user out ---- */

/* The length of `part` if it stands at `at` and not within a longer word, else 0. */
static size_t length_at(const char *text, const char *at, const char *part)
{
    const size_t length = part ? strlen(part) : 0;
    const bool is_there = length && has_prefix(at, part) && !is_word_character(at[length]);
    return is_there && (at == text || !is_word_character(at[-1])) ? length : 0;
}

/* The user's name may also be a plain word, so it counts only beside one of `neighbours`. */
static char *without_user(const struct report *report, const char *text, const char *neighbours)
{
    struct buffer out = heap_buffer();
    for (const char *at = text; *at;) {
        const size_t home = length_at(text, at, report->home);
        const size_t user = report->setups ? 0 : length_at(text, at, report->user);
        if (home) {
            buffer_printf(&out, "~");
            at += home;
        } else if (user &&
                   ((at > text && strchr(neighbours, at[-1])) || strchr(neighbours, at[user]))) {
            buffer_printf(&out, "USER");
            at += user;
        } else {
            buffer_append(&out, at++, 1);
        }
    }
    buffer_append(&out, "", 1);
    return out.data;
}

static char *public_text(const struct report *report, const char *text)
{
    return without_user(report, text, "/\\-.:");
}

/* ---- Files ---- */

/* Keeps the first error in `*message`. */
static void write_file(const struct report *report, const char *name, const void *bytes,
                       size_t size, char **message)
{
    char *path = join_path(report->folder, name);
    char *folder = format_text("%.*s", folder_length(path), path);
    int error = os_make_folders(folder);
    if (!error)
        error = os_write_file(path, bytes, size);
    if (error && !*message)
        *message = format_text("cannot write %s: %s", path, os_error_text(error));
    free(folder);
    free(path);
}

/* It must still run, so only what is surely part of a path is hidden. */
static void write_test(const struct report *report, struct report_entry *entry,
                       const struct buffer *test)
{
    struct buffer decoded = heap_buffer();
    append_saved_text(&decoded, test->data, test->size);
    char *text = without_user(report, decoded.data, "/\\");
    write_file(report, entry->files[EVIDENCE_TEST], text, strlen(text), &entry->error);
    free(text);
    buffer_free(&decoded);
}

static void write_evidence(const struct report *report, size_t number, struct report_entry *entry,
                           const struct buffer *evidence)
{
    char *name = public_text(report, entry->name);
    char *stem = test_stem(name);
    for (char *at = stem; *at; at++)
        if (!is_word_character(*at))
            *at = '-';
    for (size_t kind = 0; kind < EVIDENCE_COUNT; kind++) {
        if (!evidence[kind].size)
            continue;
        entry->files[kind] =
            format_text(FAILURE_FOLDER "/%zu-%s%s", number, stem, evidence_names[kind].suffix);
        if (kind == EVIDENCE_TEST)
            write_test(report, entry, &evidence[kind]);
        else
            write_file(report, entry->files[kind], evidence[kind].data, evidence[kind].size,
                       &entry->error);
    }
    free(stem);
    free(name);
}

struct report_entry report_make_entry(const struct report *report, size_t number, const char *name,
                                      struct harness_result result)
{
    struct report_entry entry = {
        .name = format_text("%s", name),
        .outcome = result.outcome,
        .reason =
            format_text("%s", result.outcome == HARNESS_SKIPPED ? result.lack : result.messages)};
    if (report->folder && result.outcome == HARNESS_FAILED)
        write_evidence(report, number, &entry, result.evidence);
    return entry;
}

void report_add(struct report *report, struct report_entry entry)
{
    report->counts[entry.outcome]++;
    if (entry.error && !report->error)
        report->error = format_text("%s", entry.error);
    buffer_append(&report->entries, &entry, sizeof(entry));
}

/* ---- report.json ---- */

static void json_public(const struct report *report, struct json *json, const char *key,
                        const char *text)
{
    char *shown = public_text(report, text);
    json_string(json, key, shown);
    free(shown);
}

static void json_machine(const struct report *report, struct json *json)
{
    const struct gpu_description *device = &report->device;
    char *system = os_system_name();
    json_string(json, "system", system);
    free(system);
    json_begin_object(json, "device", JSON_LINES);
    json_string(json, "name", device->name);
    json_string(json, "type", device->type);
    json_string(json, "driver", device->driver);
    json_string(json, "vulkan", device->vulkan);
    json_integer(json, "vendor_id", device->vendor_id);
    json_integer(json, "device_id", device->device_id);
    json_end_object(json);
    json_bool(json, "validation_layer", report->has_validation_layer);
    json_bool(json, "spirv_validator", has_spirv_validator);
}

static void json_entry(const struct report *report, struct json *json,
                       const struct report_entry *entry)
{
    json_begin_object(json, NULL, entry->outcome == HARNESS_FAILED ? JSON_LINES : JSON_ONE_LINE);
    json_public(report, json, "name", entry->name);
    if (entry->setup)
        json_string(json, "setup", entry->setup->name);
    json_string(json, "result", outcome_names[entry->outcome]);
    json_integer(json, "milliseconds", entry->milliseconds);
    if (entry->outcome != HARNESS_PASSED)
        json_public(report, json, "reason", entry->reason);
    for (size_t kind = 0; kind < EVIDENCE_COUNT; kind++)
        if (entry->files[kind])
            json_string(json, evidence_names[kind].key, entry->files[kind]);
    json_end_object(json);
}

static void append_json(const struct report *report, struct buffer *text, bool is_complete)
{
    struct json json = {.text = text};
    json_begin_object(&json, NULL, JSON_LINES);
    json_integer(&json, "version", REPORT_VERSION);
    json_string(&json, "dx9spv", dx9spv_version());
    json_machine(report, &json);
    json_begin_object(&json, "setups", JSON_LINES);
    for (size_t i = 0; i < report->setup_count; i++)
        json_string(&json, report->setups[i].name, report->setups[i].flags);
    json_end_object(&json);
    json_bool(&json, "complete", is_complete);
    for (size_t i = 0; i < HARNESS_OUTCOME_COUNT; i++)
        json_integer(&json, outcome_names[i], (int64_t)report->counts[i]);
    json_begin_array(&json, "tests", JSON_LINES);
    const struct report_entry *entries = report->entries.data;
    for (size_t i = 0; i < ITEM_COUNT(report->entries, *entries); i++)
        json_entry(report, &json, &entries[i]);
    json_end_array(&json);
    json_end_object(&json);
}

/* ---- junit.xml ---- */

/* XML has no way to say a control character, U+FFFE or U+FFFF. */
static void append_xml_text(struct buffer *xml, const char *text)
{
    while (*text) {
        const struct text_character character = first_character(text);
        if (strchr("<>&\"\n", *text))
            buffer_printf(xml, "&#%d;", *text);
        else if (!character.is_printable || (character.code | 1) == 0xffff)
            buffer_printf(xml, "\\x%02x", character.code);
        else
            buffer_append(xml, text, character.size);
        text += character.size;
    }
}

static void append_xml_property(struct buffer *xml, const char *name, const char *value)
{
    buffer_printf(xml, "      <property name=\"%s\" value=\"", name);
    append_xml_text(xml, value);
    buffer_printf(xml, "\"/>\n");
}

static void append_xml_case(const struct report *report, struct buffer *xml,
                            const struct report_entry *entry)
{
    char *name = public_text(report, entry->name);
    char *reason = public_text(report, entry->reason);
    buffer_printf(xml, "    <testcase classname=\"%s\" name=\"",
                  entry->setup ? entry->setup->name : PROGRAM_NAME);
    append_xml_text(xml, name);
    buffer_printf(xml, "\" time=\"%u.%03u\">", entry->milliseconds / 1000,
                  entry->milliseconds % 1000);
    if (entry->outcome != HARNESS_PASSED) {
        buffer_printf(xml, "<%s message=\"",
                      entry->outcome == HARNESS_FAILED ? "failure" : "skipped");
        append_xml_text(xml, reason);
        buffer_printf(xml, "\"/>");
    }
    buffer_printf(xml, "</testcase>\n");
    free(reason);
    free(name);
}

static void append_xml(const struct report *report, struct buffer *xml, bool is_complete)
{
    const struct report_entry *entries = report->entries.data;
    const size_t count = ITEM_COUNT(report->entries, *entries);
    buffer_printf(
        xml,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
        "  <testsuite name=\"" PROGRAM_NAME
        "\" tests=\"%zu\" failures=\"%zu\" errors=\"%d\" skipped=\"%zu\">\n    <properties>\n",
        count + !is_complete, report->counts[HARNESS_FAILED], !is_complete,
        report->counts[HARNESS_SKIPPED]);
    append_xml_property(xml, "device", report->device.name);
    append_xml_property(xml, "driver", report->device.driver);
    append_xml_property(xml, "vulkan", report->device.vulkan);
    buffer_printf(xml, "    </properties>\n");
    for (size_t i = 0; i < count; i++)
        append_xml_case(report, xml, &entries[i]);
    if (!is_complete)
        buffer_printf(xml,
                      "    <testcase classname=\"" PROGRAM_NAME
                      "\" name=\"the run\"><error message=\"it did not finish\"/></testcase>\n");
    buffer_printf(xml, "  </testsuite>\n</testsuites>\n");
}

void report_write(struct report *report, bool is_complete)
{
    if (!report->folder)
        return;
    struct buffer text = heap_buffer();
    append_json(report, &text, is_complete);
    write_file(report, "report.json", text.data, text.size, &report->error);
    buffer_clear(&text);
    append_xml(report, &text, is_complete);
    write_file(report, "junit.xml", text.data, text.size, &report->error);
    buffer_free(&text);
}
