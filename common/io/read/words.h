/* Names reduced to plain words, so that "Tensión_PV" and "tension pv" match. */
#ifndef IV_READ_WORDS_H
#define IV_READ_WORDS_H

#include "io/read/source.h"

enum { MAX_WORDS = 16, WORD_SIZE = 24 };

struct word {
	char letters[WORD_SIZE]; /* lower case, without accents */
	size_t start, end;	 /* in the name */
	int bracket;		 /* which pair it is inside, from 1; else 0 */
	char before;		 /* the punctuation before it, if any */
};

struct words {
	struct word items[MAX_WORDS];
	size_t count;
	bool cut; /* there were more */
};

/* Words end at punctuation, at a change between letters and digits, and at
 * the capital in "darkV". The name is UTF-8. */
void words_split(struct words *words, struct span name);

/* Whether the word is in a list such as "volt volts". */
bool word_in(const char *word, const char *list);

/* Whether any of the words is. */
bool words_have(const struct words *words, const char *list);

#endif
