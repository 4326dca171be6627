/* Lines, sections and the directory. */
#include "formats/iges/file.h"

#include <stdio.h>
#include <string.h>

#include "formats/iges/iges.h"

enum { CARD_WIDTH = 80, DATA_WIDTH = 72, FIELD_WIDTH = 8, SEQUENCE_DIGITS = 7, TAB_STOP = 8 };
/* A line this long is several cards without line ends. */
enum { LONGEST_LINE = 2 * CARD_WIDTH - 1 };
/* Detection gives up after this many lines that are no cards: mail headers, say. */
enum { PREAMBLE_LINES = 20 };
enum { END_OF_FILE_MARK = 0x1A };

typedef struct {
    const char *text, *at, *end;
    uint32_t line;
} Scanner;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_padding(char c)
{
    return c == ' ' || c == '\t' || c == '\0' || c == END_OF_FILE_MARK;
}

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static char section_of(char letter)
{
    char capital = (char)(letter & ~0x20);
    return (char)(capital == 'P' || capital == 'D' || strchr("SGT", capital) ? capital : 0);
}

static bool has_card_shape(const char *start)
{
    return section_of(start[DATA_WIDTH]) && is_digit(start[CARD_WIDTH - 1]);
}

static const char *find_line_end(const char *start, size_t reach)
{
    if (reach > CARD_WIDTH && is_line_end(start[CARD_WIDTH]) && has_card_shape(start) &&
        !is_line_end(start[0]))
        return start + CARD_WIDTH;
    const char *feed = memchr(start, '\n', reach);
    const char *carriage = memchr(start, '\r', feed ? (size_t)(feed - start) : reach);
    return carriage ? carriage : feed;
}

/* Moves past the next line and its end, and gives its length. */
static size_t next_line(Scanner *scanner)
{
    const char *start = scanner->at;
    size_t left = (size_t)(scanner->end - start), reach = left < LONGEST_LINE + 1 ? left : LONGEST_LINE + 1;
    const char *stop = find_line_end(start, reach);
    size_t length = stop ? (size_t)(stop - start) : reach;
    if (!stop && left > LONGEST_LINE) {
        bool is_padded = has_card_shape(start) && start[CARD_WIDTH + strspn(start + CARD_WIDTH, " ")] == '\n';
        length = has_card_shape(start) && !is_padded ? CARD_WIDTH : strcspn(start + reach, "\r\n") + reach;
    }
    scanner->at = start + length;
    while (scanner->at < scanner->end && *scanner->at == '\r' && is_line_end(scanner->at[1]))
        scanner->at++;
    if (scanner->at < scanner->end && is_line_end(*scanner->at))
        scanner->at++;
    scanner->line++;
    return length;
}

/* Reads a line from the right, where its section and number stand even if it has the wrong length. */
static char read_card(const char *start, size_t length, Card *card)
{
    card->sequence = 0;
    size_t at = length;
    for (uint32_t place = 1; at && is_digit(start[at - 1]) && length - at < SEQUENCE_DIGITS; place *= 10)
        card->sequence += place * (uint32_t)(start[--at] - '0');
    bool is_numbered = at < length;
    while (at && is_padding(start[at - 1]))
        at--;
    if (!at || at > LONGEST_LINE || (!is_numbered && at != DATA_WIDTH + 1))
        return '\0';
    card->length = (uint16_t)(at - 1);
    return section_of(start[at - 1]);
}

/* Gives the section's letter; a blank for an empty line, and zero for a line that is no card. */
static char next_card(Scanner *scanner, Card *card)
{
    const char *start = scanner->at;
    size_t length = next_line(scanner);
    while (length && is_padding(start[length - 1]))
        length--;
    if (!length)
        return ' ';
    *card = (Card){.offset = (uint32_t)(start - scanner->text), .line = scanner->line};
    char section = read_card(start, length, card);
    bool has_remark =
        !section && length > CARD_WIDTH && has_card_shape(start) && is_padding(start[CARD_WIDTH]);
    return (char)(has_remark ? read_card(start, CARD_WIDTH, card) : section);
}

static bool is_binary(Input input)
{
    return input.size >= CARD_WIDTH && input.bytes[0] == 'B' && input.bytes[1] == 0 &&
           input.bytes[DATA_WIDTH] == 'B';
}

static bool is_compressed(Input input)
{
    Scanner scanner = {input.bytes, input.bytes, input.bytes + input.size, 0};
    return next_line(&scanner) > DATA_WIDTH && input.bytes[DATA_WIDTH] == 'C' &&
           strspn(input.bytes, " ") == DATA_WIDTH;
}

bool iges_detect(Input input)
{
    if (is_binary(input) || is_compressed(input))
        return true;
    Scanner scanner = {input.bytes, input.bytes, input.bytes + input.size, 0};
    char last = '\0';
    for (int others = 0; scanner.at < scanner.end && others < PREAMBLE_LINES;) {
        Card card;
        char section = next_card(&scanner, &card);
        if (section == ' ')
            continue;
        bool opens = section == 'S' || section == 'G';
        if ((opens && card.length == DATA_WIDTH && card.sequence == 1) || (section == 'G' && last == 'S') ||
            (section == 'D' && last == 'G'))
            return true;
        others += !opens;
        last = section;
    }
    return false;
}

/* Takes the pointer back to the directory off a parameter card. */
static uint32_t cut_back_pointer(const char *text, Card *card)
{
    const char *start = text + card->offset;
    uint32_t pointer = 0;
    size_t length = card->length;
    for (uint32_t place = 1; length && is_digit(start[length - 1]) && card->length - length < FIELD_WIDTH;
         place *= 10)
        pointer += place * (uint32_t)(start[--length] - '0');
    while (length && card->length - length < FIELD_WIDTH && is_padding(start[length - 1]))
        length--;
    card->length = (uint16_t)length;
    return pointer;
}

/* The nine fields of a directory card in their columns, whether tabs stand for blanks or blanks were lost. */
static void lay_out(const char *text, const Card *card, char columns[DATA_WIDTH + TAB_STOP])
{
    const char *start = text + card->offset;
    if (card->length == DATA_WIDTH && !memchr(start, '\t', DATA_WIDTH)) {
        memcpy(columns, start, DATA_WIDTH);
        return;
    }
    memset(columns, ' ', DATA_WIDTH + TAB_STOP);
    size_t indent = strspn(start, " \t"), digits = strspn(start + indent, "0123456789");
    size_t column = digits < FIELD_WIDTH ? FIELD_WIDTH - digits : 0;
    for (size_t i = indent; i < card->length && column < DATA_WIDTH; i++) {
        if (start[i] == '\t')
            column += TAB_STOP - column % TAB_STOP;
        else
            columns[column++] = start[i];
    }
}

static int read_digits(const char *field, int width)
{
    int value = 0, sign = 1;
    for (int i = 0; i < width; i++) {
        if (is_digit(field[i]))
            value = 10 * value + (field[i] - '0');
        else if (field[i] == '-')
            sign = -1;
    }
    return sign * value;
}

static int directory_field(const char *columns, int number)
{
    return read_digits(columns + (number - 1) * FIELD_WIDTH, FIELD_WIDTH);
}

static void add_entity(IgesFile *file, const Card *first, const Card *second)
{
    char top[DATA_WIDTH + TAB_STOP], bottom[DATA_WIDTH + TAB_STOP];
    lay_out(file->text, first, top);
    lay_out(file->text, second, bottom);
    const char *status = top + 8 * FIELD_WIDTH;
    uint32_t position = 2 * file->entities.count + 1;
    Entity entity = {.number = first->sequence ? first->sequence : position,
                     .line = first->line,
                     .type = directory_field(top, 1),
                     .first_card = (Index)directory_field(top, 2),
                     .level = directory_field(top, 5),
                     .matrix = directory_field(top, 7),
                     .is_blanked = read_digits(status, 2) == 1,
                     .is_dependent = read_digits(status + 2, 2) & 1,
                     .use = (EntityUse)read_digits(status + 4, 2),
                     .colour = directory_field(bottom, 3),
                     .form = directory_field(bottom, 5)};
    int repeated_type = directory_field(bottom, 1);
    if (repeated_type && entity.type && repeated_type != entity.type)
        job_fail(file->job, second->line,
                 "the two lines of directory entry %u give the types %d and %d: a line is lost; export the "
                 "file again",
                 entity.number, entity.type, repeated_type);
    memcpy(entity.label, bottom + 7 * FIELD_WIDTH, FIELD_WIDTH);
    if (entity.number != position)
        *map_slot(file->arena, &file->entity_by_number, entity.number) = file->entities.count;
    PUSH(file->arena, file->entities, entity);
}

const Entity *entity_find(const IgesFile *file, double number)
{
    if (!(number >= 1 && number < UINT32_MAX))
        return NULL;
    Index index = (Index)number / 2;
    if (index >= file->entities.count || file->entities.items[index].number != number)
        index = map_get(&file->entity_by_number, (uint64_t)number);
    return index == NO_INDEX ? NULL : &file->entities.items[index];
}

void entity_fail(const IgesFile *file, const Entity *entity, const char *format, ...)
{
    char text[JOB_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    job_fail(file->job, entity->line, "directory entry %u (type %d) %s", entity->number, entity->type, text);
}

/* The first card that each entry's number stands on, for entries whose own pointer leads nowhere. */
typedef struct {
    Map by_sequence, by_owner;
} CardIndex;

static void add_parameter_card(IgesFile *file, Card card, CardIndex *index, uint32_t *last_owner)
{
    uint32_t owner = cut_back_pointer(file->text, &card);
    if (card.sequence != file->cards.count + 1)
        *map_slot(file->arena, &index->by_sequence, card.sequence) = file->cards.count;
    const Entity *entity = owner == *last_owner ? NULL : entity_find(file, owner);
    if (entity && entity->first_card != card.sequence)
        *map_slot(file->arena, &index->by_owner, owner) = file->cards.count;
    *last_owner = owner;
    PUSH(file->arena, file->cards, card);
}

static bool opens_with_type(const IgesFile *file, Index card, int type)
{
    if (card >= file->cards.count)
        return false;
    const char *text = file->text + file->cards.items[card].offset;
    text += strspn(text, " ");
    size_t digits = strspn(text, "0123456789");
    return digits <= FIELD_WIDTH && read_digits(text, (int)digits) == type;
}

static void link_parameters(IgesFile *file, const CardIndex *index)
{
    for (Index i = 0; i < file->entities.count; i++) {
        Entity *entity = &file->entities.items[i];
        Index card = map_get(&index->by_sequence, entity->first_card);
        if (card == NO_INDEX)
            card = entity->first_card - 1;
        if (!opens_with_type(file, card, entity->type))
            card = map_get(&index->by_owner, entity->number);
        entity->first_card = opens_with_type(file, card, entity->type) ? card : NO_INDEX;
        if (entity->first_card != NO_INDEX)
            file->cards.items[card].starts_record = true;
    }
}

static void read_sections(IgesFile *file, Input input)
{
    Scanner scanner = {input.bytes, input.bytes, input.bytes + input.size, 0};
    CardIndex index = {0};
    Card card, first_half = {0};
    uint32_t last_owner = 0;
    bool is_second_half = false;
    RESERVE(file->arena, file->cards, input.size / CARD_WIDTH);
    while (scanner.at < scanner.end && !file->is_terminated) {
        char section = next_card(&scanner, &card);
        if (section == 'P') {
            add_parameter_card(file, card, &index, &last_owner);
        } else if (section == 'D') {
            if (is_second_half)
                add_entity(file, &first_half, &card);
            first_half = card;
            is_second_half = !is_second_half;
        } else if (section == 'S') {
            file->stray_line = 0;
        } else if (section == 'G') {
            PUSH(file->arena, file->global_cards, card);
        } else if (section == 'T') {
            file->is_terminated = file->entities.count > 0;
        } else if (!section && !file->entities.count) {
            file->stray_line = scanner.line;
        } else if (!section && scanner.at < scanner.end) {
            job_fail(file->job, scanner.line,
                     "this line does not end in a section letter and a line number: the file is damaged; "
                     "export it again");
        }
    }
    link_parameters(file, &index);
    for (Index i = 0; !file->is_terminated && i < file->entities.count; i++)
        if (file->entities.items[i].first_card == NO_INDEX && file->entities.items[i].type)
            job_fail(file->job, scanner.line,
                     "the file ends before the parameters of directory entry %u: it is cut short; copy or "
                     "export it again",
                     file->entities.items[i].number);
    if (!file->entities.count)
        job_fail(file->job, scanner.line,
                 "the file has no Directory section: it is empty or cut short; export it again");
}

void iges_file_open(IgesFile *file, Input input)
{
    if (is_binary(input) || is_compressed(input))
        job_fail(file->job, 1,
                 "this is the %s form of IGES, which is not read; export it again as plain (fixed ASCII) "
                 "IGES, or as STEP",
                 is_binary(input) ? "binary" : "compressed");
    file->text = input.bytes;
    read_sections(file, input);
    iges_read_global(file);
}
