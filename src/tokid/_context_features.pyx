"""The features that depend on more than one word. Each function writes its features and returns the place
for the next; together they write at most MOST_FEATURES."""

from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from tokid._feature cimport (
    AROUND_PAIR, CASE_ELSEWHERE, FIELD, FIELD_WORD, GLUE, GLUED_RUN, GUESS_ELSEWHERE, GUESS_PAIR, HERE,
    HERE_AND_NEXT, JOINT, LEXICON, LINE_BREAK, NAME_RUN, NAME_RUN_WORD, NUMBER_RUN, ONE_EACH_SIDE, PATTERN,
    PLACE, SHAPE_PAIR, SHAPE_TRIPLE, WORD_AND_SHAPE, WORD_ELSEWHERE, WORD_PAIR, fire,
)
from tokid._memory cimport Table, absorb, digest, exchange, look_up
from tokid._passage cimport Word, word_at
from tokid._tokenizer cimport (
    CASELESS, DIGIT, GLUED, LETTER, LINE, LOWER, SPACE, TERMINAL, UNSPACED, UPPER, WRAP, Token,
)

cpdef enum:
    LIST_LIMIT = MOST_LISTS
    CONTINUES = 1 << MOST_LISTS  # in a lexicon's entry: some name starts with these words
    LONGEST_LISTED = 24

cdef enum:
    WORDLIKE = LETTER | DIGIT | UNSPACED
    LONGEST_RUN = 8
    SEEN_IN_LOWER_CASE = 1 << 20


cpdef uint32_t longer_key(uint32_t so_far, uint32_t word) noexcept nogil:
    """The key of a listed name, from the key of its first words and that of one more."""
    return digest(absorb(absorb(0, so_far), word))


cdef int open_context(Context* context, Arena arena, bint records) except -1:
    context.records, context.spacing, context.match_count = records, True, 0
    context.mention_slots = <Slot*>arena.take(2 * PASSAGE_TOKENS, sizeof(Slot))
    context.earlier_mention = <int32_t*>arena.take(PASSAGE_TOKENS, sizeof(int32_t))
    context.later_mention = <int32_t*>arena.take(PASSAGE_TOKENS, sizeof(int32_t))
    context.features = <Feature*>arena.take(MOST_FEATURES + 16, sizeof(Feature))
    return 0


cdef int describe_context(Passage passage, Context* context, KeyMap lexicons) noexcept nogil:
    cdef const Token* tokens = passage.tokens
    cdef int n = passage.count
    cdef Feature* to = neighbours(context.features, tokens, passage.rows, n)
    to = layout(to, tokens, passage.rows, n, context.spacing)
    to = name_runs(to, tokens, passage.rows, n)
    to = number_runs(to, tokens, passage.rows, n)
    to = glued_runs(to, tokens, passage.rows, n)
    if context.records:
        to = fields(to, tokens, passage.rows, n)
    else:
        to = other_mentions(to, tokens, passage.rows, n, context)
    if lexicons.size:
        to = listed_names(to, passage.rows, n, &lexicons.table)
    if context.match_count:
        to = pattern_matches(to, tokens, n, context)
    return to - context.features


cdef inline bint is_common(const Token* token) noexcept nogil:
    """A lower-case word in text that has capitals: its shape says little, so it is paired with less."""
    return token.traits & (UPPER | LOWER | CASELESS) == LOWER


cdef inline int role(int t, int first, int end) noexcept nogil:
    return (t == first) + 2 * (t == end - 1)


cdef Feature* neighbours(Feature* to, const Token* tokens, int16_t** rows, int n) noexcept nogil:
    cdef int t
    cdef const Word* before
    cdef const Word* word = word_at(rows, -1)
    cdef const Word* after = word_at(rows, 0)
    for t in range(n):
        before, word, after = word, after, word_at(rows, t + 1)
        if tokens[t].traits & UNSPACED:
            to = fire(to, WORD_PAIR, AROUND_PAIR, t - 1, 0, before.key, word.key)
            to = fire(to, WORD_PAIR, HERE, t, 2, before.key, after.key)
        elif t:
            to = fire(to, WORD_PAIR, HERE_AND_NEXT, t - 1, 0, before.key, word.key)
        to = fire(to, GUESS_PAIR, HERE_AND_NEXT, t - 1, 0, before.guess, word.guess)
        if is_common(tokens + t):
            continue
        to = fire(to, SHAPE_TRIPLE, ONE_EACH_SIDE, t, before.shape, word.shape, after.shape)
        to = fire(to, SHAPE_PAIR, HERE_AND_NEXT, t - 1, 0, before.shape, word.shape)
        if tokens[t].traits & WORDLIKE:
            to = fire(to, WORD_AND_SHAPE, HERE, t, 0, before.key, word.shape)
            to = fire(to, WORD_AND_SHAPE, HERE, t, 1, after.key, word.shape)
    return to


cdef Feature* layout(Feature* to, const Token* tokens, int16_t** rows, int n, bint spacing) noexcept nogil:
    """A space or a wrap is the usual gap and has no feature. Nor has a break after the end of a sentence,
    so that text with one sentence on a line reads like running text."""
    cdef int t
    cdef uint32_t before, shape
    for t in range(1, n):
        if SPACE <= tokens[t].gap <= WRAP:
            continue
        before, shape = word_at(rows, t - 1).shape, word_at(rows, t).shape
        if tokens[t].gap != GLUED:
            if not tokens[t - 1].traits & TERMINAL or tokens[t].gap > LINE:
                to = fire(to, LINE_BREAK, AROUND_PAIR, t - 1, tokens[t].gap, 0, 0)
                to = fire(to, LINE_BREAK, HERE_AND_NEXT, t - 1, tokens[t].gap, before, shape)
        elif not (tokens[t - 1].traits | tokens[t].traits) & UNSPACED:
            if spacing:
                to = fire(to, GLUE, HERE_AND_NEXT, t - 1, 0, before, shape)
            # Tokenised corpora keep `Jean-Paul` and `@ann` whole, but not `Wei's`.
            if tokens[t].traits & WORDLIKE and word_at(rows, t - 1).mark != ord("'"):
                if tokens[t - 1].gap == GLUED or word_at(rows, t - 1).mark in b"@#":
                    to = fire(to, JOINT, ONE_EACH_SIDE, t - 1, tokens[t - 1].gap == GLUED, before, 0)
    return to


cdef inline bint opens_sentence(const Token* tokens, int t) noexcept nogil:
    return tokens[t].gap >= LINE or tokens[t - 1].traits & TERMINAL


cdef Feature* name_runs(Feature* to, const Token* tokens, int16_t** rows, int n) noexcept nogil:
    """In a run of capitalised words, or of one unspaced script, each token sees the ends of the run."""
    cdef int t, first = 0, end
    cdef uint16_t traits
    while first < n:
        end, traits = first + 1, tokens[first].traits
        if traits & UNSPACED:
            while end < n and word_at(rows, end).shape == word_at(rows, first).shape:
                end += 1
        elif traits & (UPPER | CASELESS) == UPPER:
            while end < n and tokens[end].traits & UPPER and tokens[end].gap < LINE:
                end += 1
        if 1 < end - first <= LONGEST_RUN:
            for t in range(first, end):
                to = fire(to, NAME_RUN, HERE, t, 0, word_at(rows, first).guess, word_at(rows, end - 1).guess)
                to = fire(
                    to, NAME_RUN, HERE, t, 1 + opens_sentence(tokens, first), word_at(rows, t).shape,
                    4 * (end - first) + role(t, first, end),
                )
                if t < end - 1:
                    to = fire(to, NAME_RUN_WORD, HERE, t, 0, word_at(rows, end - 1).key, 0)
                    to = fire(to, NAME_RUN_WORD, HERE, t, 1, word_at(rows, end).key, 0)
                if t > first:
                    to = fire(to, NAME_RUN_WORD, HERE, t, 2, word_at(rows, first).key, 0)
                    to = fire(to, NAME_RUN_WORD, HERE, t, 3, word_at(rows, first - 1).key, 0)
        first = end
    return to


cdef uint32_t nearest_word(const Token* tokens, int16_t** rows, int n, int t, int step) noexcept nogil:
    """The first word within four tokens and on the same line, starting from t."""
    cdef int _
    for _ in range(4):
        if not 0 <= t < n or tokens[t + (step < 0)].gap >= LINE:
            break
        if tokens[t].traits & WORDLIKE:
            return word_at(rows, t).key
        t += step
    return 0


cdef Feature* number_runs(Feature* to, const Token* tokens, int16_t** rows, int n) noexcept nogil:
    """Groups of digits with the signs between them: how they are laid out, and the words to each side."""
    cdef int t, first = 0, end, groups
    cdef Py_ssize_t digits
    cdef uint64_t outline
    cdef uint32_t before, after
    while first < n:
        end = first + 1
        if tokens[first].traits & DIGIT:
            groups, digits, outline = 0, 0, 0
            for t in range(first, n):
                if t > first and (tokens[t].gap >= LINE or t > end + 1):
                    break
                if tokens[t].traits & DIGIT:
                    end, groups, digits = t + 1, groups + 1, digits + tokens[t].end - tokens[t].start
                elif word_at(rows, t).mark not in b"-./():,":
                    break
            if groups > 1:
                for t in range(first, end):
                    outline = absorb(outline, word_at(rows, t).shape)
                before = nearest_word(tokens, rows, n, first - 1, -1)
                after = nearest_word(tokens, rows, n, end, 1)
                for t in range(first, end):
                    to = fire(to, NUMBER_RUN, HERE, t, 0, min(digits, 16), role(t, first, end))
                    to = fire(to, NUMBER_RUN, HERE, t, 1, digest(outline), role(t, first, end))
                    to = fire(to, NUMBER_RUN, HERE, t, 2, before, digits > 6)
                    to = fire(to, NUMBER_RUN, HERE, t, 3, after, digits > 6)
        first = end
    return to


cdef inline int address_sign(const Token* tokens, int16_t** rows, int t, int end) noexcept nogil:
    cdef int mark = word_at(rows, t).mark
    if t + 1 == end or not mark:
        return 0
    if mark == ord("/"):
        return 1 if word_at(rows, t + 1).mark == ord("/") else 2
    if not tokens[t + 1].traits & WORDLIKE:
        return 0
    return 4 if mark == ord("@") else 8 if mark == ord(".") and tokens[t + 1].traits & LETTER else 0


cdef Feature* glued_runs(Feature* to, const Token* tokens, int16_t** rows, int n) noexcept nogil:
    """Stretches without a space, such as addresses: which of `//`, `/`, `@` and `.` lie to each side."""
    cdef int t, first = 0, end, last_word, behind, ahead, bit, sign
    cdef int latest[4]
    while first < n:
        end = first + 1
        while end < n and tokens[end].gap == GLUED and not tokens[end].traits & UNSPACED:
            if word_at(rows, end - 1).mark in b'(<["' or word_at(rows, end).mark in b'>]"':
                break
            end += 1
        if end - first > 2:
            ahead, last_word = 0, first
            latest[:] = [-1, -1, -1, -1]
            for t in range(first, end):
                sign = address_sign(tokens, rows, t, end)
                ahead |= sign
                for bit in range(4):
                    if sign >> bit & 1:
                        latest[bit] = t
                if tokens[t].traits & WORDLIKE:
                    last_word = t
            behind = 0
            for t in range(first, end if ahead else first):
                for bit in range(4):
                    if latest[bit] == t:
                        ahead &= ~(1 << bit)
                sign = (t == first) + 2 * (t == last_word) + 4 * (t > last_word) + 8 * (t == end - 1)
                to = fire(to, GLUED_RUN, HERE, t, 0, behind << 4 | ahead, sign << 8 | word_at(rows, t).mark)
                to = fire(to, GLUED_RUN, HERE, t, 1, word_at(rows, first).key, t > last_word)
                to = fire(to, GLUED_RUN, HERE, t, 2, word_at(rows, last_word).key, t > last_word)
                behind |= address_sign(tokens, rows, t, end)
        first = end
    return to


cdef Feature* other_mentions(
    Feature* to, const Token* tokens, int16_t** rows, int n, Context* context
) noexcept nogil:
    """How the same word is cased elsewhere in the passage, and what stands beside it there."""
    cdef int32_t* earlier = context.earlier_mention
    cdef int32_t* later = context.later_mention
    cdef int t, i, side, other, casing, step, bits = 1
    cdef const Word* word
    while 1 << bits < 2 * n:
        bits += 1
    cdef Table latest = Table(context.mention_slots, (1 << bits) - 1, 32 - bits)
    memset(latest.slots, 0, sizeof(Slot) << bits)
    for t in range(n):
        if word_at(rows, t).notable:
            later[t] = -1
            earlier[t] = other = exchange(&latest, word_at(rows, t).key, t)
            if other >= 0:
                later[other] = t
    for t in range(n):
        if is_common(tokens + t) and look_up(&latest, word_at(rows, t).key) >= 0:
            exchange(&latest, word_at(rows, t).key, SEEN_IN_LOWER_CASE)
    for t in range(n):
        word = word_at(rows, t)
        if not word.notable:
            continue
        casing = (look_up(&latest, word.key) == SEEN_IN_LOWER_CASE) + 2 * opens_sentence(tokens, t)
        for side in range(2):
            other = t
            for step in range(2):
                other = later[other] if side else earlier[other]
                if other < 0:
                    break
                casing |= 4 if opens_sentence(tokens, other) else 8
                to = fire(to, GUESS_ELSEWHERE, HERE, t, 0, word_at(rows, other - 1).guess, 0)
                to = fire(to, GUESS_ELSEWHERE, HERE, t, 1, word_at(rows, other + 1).guess, 0)
                to = fire(to, WORD_ELSEWHERE, HERE, t, 0, word_at(rows, other - 1).key, 0)
                to = fire(to, WORD_ELSEWHERE, HERE, t, 1, word_at(rows, other + 1).key, 0)
                for i in range(1, 5):
                    (to - i).value = 0.5
        to = fire(to, CASE_ELSEWHERE, HERE, t, casing, word.shape, 0)
    return to


cdef Feature* fields(Feature* to, const Token* tokens, int16_t** rows, int n) noexcept nogil:
    """A record is cut at its punctuation. Each token sees its own stretch whole, and how far in it stands."""
    cdef int t, first = 0, end, last, stops = 0, enclosed = 0, numbers = 0, words = 0, mark, make_up, common
    cdef uint32_t opener = 0, previous = 0, head, tail, closer
    while first < n:
        end, make_up, common = first, 0, 0
        while end < n and word_at(rows, end).mark not in b'.,:;()[]"?':
            make_up |= tokens[end].traits & (UPPER | DIGIT | UNSPACED)
            common += is_common(tokens + end)
            end += 1
        last = max(end - 1, first)
        head, tail, closer = word_at(rows, first).key, word_at(rows, last).key, word_at(rows, end).key
        make_up = make_up << 8 | min(common, 3) << 4 | min(end - first, 3) + (end - first > 5)
        words += common
        while end < n and word_at(rows, end).mark in b'.,:;)]?':
            end += 1
        end = max(end, first + 1)
        for t in range(first, end):
            mark = word_at(rows, t).mark
            to = fire(to, PLACE, HERE, t, 0, 10 * t // n, 0)
            to = fire(to, PLACE, HERE, t, 1, min(stops, 4) << 8 | min(numbers, 3) << 4 | min(words, 3), mark)
            to = fire(to, PLACE, HERE, t, 2, enclosed, word_at(rows, t).shape)
            to = fire(to, FIELD, HERE, t, 0, make_up, t > last)
            to = fire(to, FIELD, HERE, t, 1 + (t > last), opener, closer)
            to = fire(to, FIELD_WORD, HERE, t, 0, head, t > last)
            to = fire(to, FIELD_WORD, HERE, t, 1, tail, t > last)
            to = fire(to, FIELD_WORD, HERE, t, 2, previous, 0)
            if t > last:
                to = fire(to, FIELD, HERE, t, 3, word_at(rows, end).guess, mark)
            if mark == ord('"'):
                enclosed = enclosed ^ 1 | 4
            elif mark in b"([":
                enclosed |= 2
            elif mark in b")]":
                enclosed &= ~2
            elif tokens[t].traits & DIGIT and t > 2:
                numbers += 1
            elif tokens[t].traits & TERMINAL and t and tokens[t - 1].end - tokens[t - 1].start > 3:
                stops += 1
        opener, previous = word_at(rows, end - 1).key, tail
        first = end
    return to


cdef Feature* listed_names(Feature* to, int16_t** rows, int n, const Table* lexicons) noexcept nogil:
    """The longest listed name at each place, from left to right."""
    cdef int t, first = 0, end, lexicon
    cdef int32_t entry, found
    cdef uint32_t key
    while first < n:
        entry, key = word_at(rows, first).listed, word_at(rows, first).lower_key
        end = t = first + 1
        found = 0
        while entry > 0:
            if entry & ~CONTINUES:
                found, end = entry & ~CONTINUES, t
            if not entry & CONTINUES or t == n or t - first == LONGEST_LISTED:
                break
            key = longer_key(key, word_at(rows, t).lower_key)
            entry = look_up(lexicons, key)
            t += 1
        lexicon = 0
        while found >> lexicon:
            for t in range(first, end if found >> lexicon & 1 else first):
                to = fire(
                    to, LEXICON, ONE_EACH_SIDE, t, lexicon, role(t, first, end), word_at(rows, first).shape
                )
            lexicon += 1
        first = end
    return to


cdef Feature* pattern_matches(Feature* to, const Token* tokens, int n, Context* context) noexcept nogil:
    """Uses up the matches that start in this passage. One token counts once for each pattern."""
    cdef int t, first = 0, end, pattern
    cdef int covered[MOST_LISTS]
    memset(covered, 0, sizeof(covered))
    while context.match_count and context.matches[0] < tokens[n - 1].end:
        while tokens[first].end <= context.matches[0]:
            first += 1
        end, pattern = first, <uint64_t>context.matches[2] % MOST_LISTS
        while end < n and tokens[end].start < context.matches[1]:
            end += 1
        for t in range(max(first, covered[pattern]), end):
            to = fire(to, PATTERN, ONE_EACH_SIDE, t, pattern, role(t, first, end), 0)
        covered[pattern] = max(covered[pattern], end)
        context.matches += 3
        context.match_count -= 1
    return to
