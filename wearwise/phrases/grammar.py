"""Parses words by phrases.lark, and gives every meaning that the grammar allows.

Lark's Earley parser returns all the parses as one shared forest. Each rule's meaning is worked
out once for each stretch of words, so parses that agree cost nothing and count as one.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, TypeVar

from wearwise.clock import Clock
from wearwise.phrases.words import Word

STARTS = ["time", "quantity", "rate", "chance", "comparison", "months"]
_MOST_MEANINGS = 200

Parts = tuple[Any, ...]
Meaning = TypeVar("Meaning", bound=Callable[..., Any])
_MEANINGS: dict[str, Callable[..., Any]] = {}


@dataclass(frozen=True)
class Question:
    """What was asked, which decides what some words mean."""

    kind: str
    clock: Clock
    unit: str = ""
    per: float | None = None
    """For a unit such as "taps a day", the length of its period in the clock's unit."""
    on_the_wall: bool = False
    """Take a length that could be either as calendar time, and not as working time."""


def meaning(function: Meaning) -> Meaning:
    """Registers the meaning of the rules that name this function.

    It is given the question and the values of the rule's parts. It returns the rule's value, a
    list of values that are then all handed on, or None to turn the parse down.
    """
    meaning_of(function.__name__.rstrip("_"), function)
    return function


def meaning_of(name: str, function: Callable[..., Any]) -> None:
    _MEANINGS[name] = function


@cache
def _grammar() -> list[tuple[Any, frozenset[str]]]:
    """Each rule, with the names that it is made of. Read at first use, so importing is free."""
    from lark.load_grammar import load_grammar

    text = files(__package__).joinpath("phrases.lark").read_text(encoding="utf-8")
    text = re.sub("//.*", "", text)
    classes = " ".join(sorted(set(re.findall(r"\b[A-Z][A-Z_]*\b", text))))
    grammar, _ = load_grammar(f"{text}\n%declare {classes}\n", "phrases.lark", [], False)  # type: ignore[no-untyped-call]
    rules = grammar.compile(STARTS, set())[1]
    return [(rule, frozenset(symbol.name for symbol in rule.expansion)) for rule in rules]


@lru_cache(maxsize=256)
def _parser(classes: frozenset[str], start: str) -> Any:
    """A parser of just the rules that words of these classes can complete, or None if none can.

    An answer has few words, so this leaves out most rules, and parsing is many times quicker.
    """
    from lark.common import LexerConf, ParserConf
    from lark.parsers.earley import Parser

    names, usable, waiting = set(classes), defaultdict(list), _grammar()
    while ready := [entry for entry in waiting if entry[1] <= names]:
        waiting = [entry for entry in waiting if not entry[1] <= names]
        for rule, parts in ready:
            usable[rule.origin.name].append((rule, parts))
        names.update(usable)
    rules, wanted = [], [start]
    while wanted:
        for rule, parts in usable.pop(wanted.pop(), ()):
            rules.append(rule)
            wanted += sorted(parts)
    if not rules:
        return None
    return Parser(
        LexerConf([], re),
        ParserConf(rules, {}, [start]),
        lambda terminal, token: terminal.name in token.type,
        tree_class=None,  # which asks for the forest
    )


class _Tokens:
    """The words as Lark's parser takes them. A token's type holds all of its word's classes."""

    def __init__(self, words: Sequence[Word]) -> None:
        self.words = words

    def lex(self, expected: object) -> Iterator[Any]:
        from lark import Token

        for index, word in enumerate(self.words):
            yield Token(frozenset(word.classes), index)  # type: ignore[call-overload]


def meanings_of(words: Sequence[Word], start: str, question: Question) -> list[Parts]:
    """The distinct values of the start rule's parts, over all parses of all these words."""
    from lark import UnexpectedInput

    if not words or not all(word.classes for word in words):
        return []
    parser = _parser(frozenset(name for word in words for name in word.classes), start)
    try:
        return _Walk(words, question).values(parser.parse(_Tokens(words), start)) if parser else []
    except (UnexpectedInput, _TooManyMeanings):
        return []


class _TooManyMeanings(Exception):
    """A heap of numbers can be grouped in more ways than are worth working out."""


class _Walk:
    """Works out the values of a forest's nodes, each only once."""

    def __init__(self, words: Sequence[Word], question: Question) -> None:
        self.words, self.question = words, question
        self.known: dict[int, list[Parts]] = {}

    def values(self, node: Any) -> list[Parts]:
        if node is None:
            return [()]
        if id(node) not in self.known:
            found = (parts for parse in node.children for parts in self._of_parse(node, parse))
            # Named tuples of different kinds would otherwise count as equal.
            self.known[id(node)] = list({repr(parts): parts for parts in found}.values())
            if len(self.known[id(node)]) > _MOST_MEANINGS:
                raise _TooManyMeanings
        return self.known[id(node)]

    def _of_parse(self, node: Any, parse: Any) -> Iterator[Parts]:
        rule = parse.rule
        last = rule.expansion[node.s[1] - 1 if node.is_intermediate else -1]
        if last.is_term:
            values = self.words[parse.right.token.value].classes[last.name]
            rights: list[Parts] = [(value,) for value in values] or [()]
        else:
            rights = self.values(parse.right)
        for left in self.values(parse.left):
            for right in rights:
                if node.is_intermediate or not rule.alias:
                    yield left + right
                elif (value := _MEANINGS[rule.alias](self.question, *left, *right)) is not None:
                    yield tuple(value) if isinstance(value, list) else (value,)
