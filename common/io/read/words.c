#include "io/read/words.h"

#include "io/escape.h"
#include "io/read/cell.h"
#include "num/array.h"

enum letter_kind { PUNCTUATION, LOWER, UPPER, DIGIT, SYMBOL };

struct letter {
	enum letter_kind kind;
	struct span folded;
	size_t size;
	char plain;
};

static bool fold_symbol(struct letter *letter, struct span character)
{
	static const struct {
		const char *from, *to;
		enum letter_kind kind;
	} symbols[] = {
		{ "²", "2", DIGIT },	       { "µ", "u", LOWER },
		{ "μ", "u", LOWER },	       { "Ω", "ohm", UPPER },
		{ "\u2126", "ohm", UPPER },    { "°", "deg", UPPER },
		{ "º", "deg", UPPER },	       { "℃", "degc", UPPER },
		{ "℉", "degf", UPPER },	       { "·", "", PUNCTUATION },
		{ "⁻", "", PUNCTUATION },      { "−", "", PUNCTUATION },
		{ "–", "", PUNCTUATION },      { "\u00a0", "", PUNCTUATION },
		{ "（", "(", PUNCTUATION },    { "）", ")", PUNCTUATION },
		{ "\u200b", "", PUNCTUATION }, { "\u202f", "", PUNCTUATION },
		{ "“", "", PUNCTUATION },      { "”", "", PUNCTUATION },
	};

	for (size_t k = 0; k < COUNT_OF(symbols); k++)
		if (span_equals(character, span_of(symbols[k].from))) {
			letter->kind = symbols[k].kind;
			letter->folded = span_of(symbols[k].to);
			if (letter->kind == PUNCTUATION && letter->folded.size)
				letter->plain = *symbols[k].to;
			return true;
		}
	return false;
}

static struct letter read_letter(struct span rest)
{
	static const char lower[] = "abcdefghijklmnopqrstuvwxyz";
	static const char from_0xc0[] = "aaaaaaaceeeeiiiidnoooooxouuuuyts"
					"aaaaaaaceeeeiiiidnoooooxouuuuyty";
	const char first = *rest.bytes;
	const size_t valid = utf8_sequence(rest.bytes, rest.size);
	struct letter letter = { PUNCTUATION, { rest.bytes, 1 }, 1, first };

	if (is_ascii_letter(first)) {
		letter.kind = first < 'a' ? UPPER : LOWER;
		letter.folded.bytes = &lower[(first | 0x20) - 'a'];
	} else if (is_ascii_digit(first)) {
		letter.kind = DIGIT;
	} else if (first == '%') {
		letter.kind = SYMBOL;
	} else if (valid > 1) {
		letter = (struct letter){
			LOWER, { rest.bytes, valid }, valid, ' '
		};
		if (first == '\xc3')
			letter.folded =
				(struct span){ &from_0xc0[rest.bytes[1] & 0x3f],
					       1 };
		else
			fold_symbol(&letter, letter.folded);
	}
	return letter;
}

/* A capital after one small letter is a unit such as mV, not a new word. */
static bool starts_word(enum letter_kind previous, enum letter_kind kind,
			size_t length)
{
	if (previous == LOWER && kind == UPPER)
		return length > 1;
	return previous != kind && !(previous == UPPER && kind == LOWER);
}

void words_split(struct words *words, struct span name)
{
	enum letter_kind previous = PUNCTUATION;
	int depth = 0, pairs = 0;
	size_t length = 0;
	char before = '\0';

	words->count = 0;
	words->cut = false;
	for (size_t at = 0; at < name.size && !words->cut;) {
		const struct letter letter = read_letter(span_from(name, at));
		const bool starts = starts_word(previous, letter.kind, length);

		previous = letter.kind;
		at += letter.size;
		if (letter.kind == PUNCTUATION) {
			if (letter.plain && strchr("([{", letter.plain))
				pairs += depth++ == 0;
			else if (letter.plain && strchr(")]}", letter.plain))
				depth -= depth > 0;
			if (!before || letter.plain != ' ')
				before = letter.plain;
			continue;
		}
		words->cut = starts && words->count == MAX_WORDS;
		if (starts && !words->cut) {
			words->items[words->count++] =
				(struct word){ .start = at - letter.size,
					       .bracket = depth ? pairs : 0,
					       .before = before };
			before = '\0';
			length = 0;
		}

		struct word *const word = &words->items[words->count - 1];

		if (!words->cut && length + letter.folded.size < WORD_SIZE) {
			memcpy(word->letters + length, letter.folded.bytes,
			       letter.folded.size);
			length += letter.folded.size;
			word->end = at;
		}
	}
}

bool word_in(const char *word, const char *list)
{
	const size_t size = strlen(word);

	for (const char *at = list; size && (at = strstr(at, word)); at++)
		if ((at == list || at[-1] == ' ') &&
		    (at[size] == ' ' || !at[size]))
			return true;
	return false;
}

bool words_have(const struct words *words, const char *list)
{
	for (size_t k = 0; k < words->count; k++)
		if (word_in(words->items[k].letters, list))
			return true;
	return false;
}
