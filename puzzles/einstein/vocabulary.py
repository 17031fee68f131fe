"""The usual categories: their values, how sentences speak of them, and the words that give them away."""

# ruff: noqa: SIM905

import re
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True)
class Topic:
    name: str
    titles: str  # a pattern for the names that such a category goes by
    subject: str  # whoever has the value
    predicate: str
    denial: str
    listing: str  # the generator draws on the first ten values
    before: str = ""  # words that lead up to a value, such as "drinks"
    after: str = ""  # words that follow one, such as "drinker"

    @property
    def values(self) -> list[str]:
        return self.listing.split(", ") if self.listing else []


_COLOURS = (
    "red, green, blue, yellow, white, purple, pink, brown, black, grey, ivory, orange, gray, violet, gold, "
    "silver, beige, teal, cyan, magenta, indigo, maroon, turquoise, crimson"
)

# fmt: off
TOPICS = (
    Topic(
        "Name", r"(first )?names?", "{}", "is {}", "is not {}",
        "Ada, Boris, Chloe, Dev, Elif, Femi, Greta, Hugo, Ines, Jun",
    ),
    Topic(
        "Colour", r"(house )?colou?rs?|houses?", "the owner of the {} house", "lives in the {} house",
        "does not live in the {} house", _COLOURS, after="house home villa cottage",
    ),
    Topic(
        "Nationality", r"nationalit(y|ies)", "the {}", "is the {}", "is not the {}",
        "Brit, Swede, Dane, Norwegian, German, Spaniard, Italian, Kenyan, Brazilian, Korean, Englishman, "
        "Ukrainian, Japanese, Chinese, American, Canadian, Mexican, Frenchman, Dutchman, Irishman, Scot, "
        "Welshman, Russian, Pole, Finn, Greek, Turk, Swiss, Austrian, "
        "Belgian, Portuguese, Indian, Australian, "
        "Egyptian, Nigerian, Czech, Hungarian, Icelander, Argentine, Chilean",
    ),
    Topic(
        "Drink", r"drinks?|beverages?", "the {} drinker", "drinks {}", "does not drink {}",
        "tea, coffee, milk, water, cocoa, lemonade, cider, beer, cola, "
        "wine, orange juice, apple juice, juice, "
        "root beer, soda, whisky, whiskey, vodka, rum, gin, hot chocolate, iced tea, champagne",
        "drinks drink drinking sips", "drinker juice",
    ),
    Topic(
        "Pet", r"pets?", "the {} owner", "keeps the {}", "does not keep the {}",
        "dog, cat, horse, parrot, fish, rabbit, tortoise, hamster, zebra, fox, bird, snail, turtle, snake, "
        "lizard, mouse, rat, ferret, goat, pig, guinea pig, goldfish, canary, monkey, spider, frog, duck, "
        "chicken, cow, sheep, pony, owl, iguana",
        "keeps keep rears raises breeds owns has pet aquarium",
    ),
    Topic(
        "Job", r"jobs?|occupations?|professions?|careers?", "the {}", "is the {}", "is not the {}",
        "baker, doctor, pilot, teacher, nurse, lawyer, farmer, architect, chef, tailor, engineer, artist, "
        "painter, sculptor, diplomat, violinist, photographer, writer, dentist, plumber, carpenter, "
        "accountant, programmer, scientist, musician, actor, librarian, mechanic",
    ),
    Topic(
        "Sport", r"sports?", "the {} player", "plays {}", "does not play {}",
        "tennis, golf, rugby, hockey, cricket, squash, netball, badminton, "
        "volleyball, polo, football, soccer, "
        "baseball, basketball, chess, billiards, table tennis, handball",
        "plays play playing", "player",
    ),
    Topic(
        "Flower", r"flowers?", "the person who grows {}", "grows {}", "does not grow {}",
        "roses, tulips, lilies, daisies, poppies, orchids, dahlias, peonies, asters, lupins, daffodils, "
        "carnations, sunflowers, irises",
        "grows grow growing", "grower",
    ),
    Topic(
        "Age", r"ages?", "the {}-year-old", "is {} years old", "is not {} years old",
        "25, 30, 35, 40, 45, 50, 55, 60, 65, 70",
    ),
    Topic(
        "Food", r"foods?|dish(es)?|meals?|lunch(es)?", "the person who eats {}", "eats {}", "does not eat {}",
        "pizza, sushi, curry, soup, pasta, salad, tacos, noodles, stew, falafel, steak, spaghetti, rice, "
        "burgers, pancakes, cheese, bread, apples, bananas",
        "eats eat eating", "eater",
    ),
    Topic(
        "Instrument", r"instruments?", "the {} player", "plays the {}",
        "does not play the {}",
        "piano, violin, flute, cello, harp, guitar, trumpet, oboe, banjo, tuba, drums",
    ),
    Topic(
        "Vehicle", r"vehicles?|cars?", "the {} driver", "drives the {}", "does not drive the {}",
        "van, jeep, taxi, lorry, bus, tractor, camper, limousine, coupé, "
        "hatchback, Ford, Toyota, Honda, BMW, "
        "Audi, Volvo, Fiat, Mercedes, Volkswagen, Porsche, Ferrari, Tesla",
        "drives drive driving", "driver",
    ),
    Topic(
        "Smoke", r"smokes?|cigars?|cigarettes?", "the {} smoker", "smokes {}", "does not smoke {}",
        "Pall Mall, Dunhill, Blend, Blue Master, Prince, Old Gold, Kools, Chesterfield, Lucky Strike, "
        "Parliament, Marlboro, Winfield, Rothmans, Winston",
        "smokes smoke smoking", "smoker",
    ),
    Topic(
        "Shirt", r"shirts?( colou?rs?)?", "the person in the {} shirt", "wears the {} shirt",
        "does not wear the {} shirt", "", after="shirt dress blouse jersey",
    ),
    Topic(
        "Hair", r"hair( colou?rs?)?", "the person with {} hair", "has {} hair", "does not have {} hair", "",
        after="hair haired",
    ),
    Topic(
        "Animal", r"animals?", "the {} keeper", "keeps the {}", "does not keep the {}", "",
        after="keeper owner lover enthusiast",
    ),
    Topic(
        "Partner", r"partner|(boy|girl)friends?|spouses?", "{}'s partner", "is {}'s partner",
        "is not {}'s partner", "", after="girlfriend boyfriend wife husband partner",
    ),
)

# Words that name the same value, in groups.
SYNONYMS = tuple(
    tuple(group.split("/"))
    for group in (
    "Brit/British/Briton/Britain/English/Englishman/Englishwoman/England, Swede/Swedish/Sweden, "
    "Dane/Danish/Denmark, Norwegian/Norway, German/Germany, Spaniard/Spanish/Spain, Italian/Italy, "
    "Ukrainian/Ukraine, Japanese/Japan, Chinese/China, Frenchman/Frenchwoman/French/France, "
    "Dutchman/Dutch/Netherlands/Holland, Irishman/Irish/Ireland, Scot/Scotsman/Scottish/Scotland, "
    "Welshman/Welsh/Wales, Pole/Polish/Poland, Finn/Finnish/Finland, Greek/Greece, "
    "Turk/Turkish/Turkey, Swiss/Switzerland, Belgian/Belgium, Portuguese/Portugal, Canadian/Canada, "
    "Mexican/Mexico, American/America/USA, Brazilian/Brazil, Egyptian/Egypt, Hungarian/Hungary, "
    "Russian/Russia, Icelander/Icelandic/Iceland, Argentine/Argentinian/Argentina, Chilean/Chile, "
    "Peruvian/Peru, Indian/India, Australian/Australia, Austrian/Austria, Kenyan/Kenya, Korean/Korea,"
    " Nigerian/Nigeria, Thai/Thailand, grey/gray, blond/blonde, whisky/whiskey, beer/bier, "
    "mouse/mice, goose/geese, wolf/wolves, bike/bicycle, sci-fi/science fiction, "
    "photography/photographer, TV/television"
).split(", ")
)
# fmt: on


def topic(name: str) -> Topic:
    return next(each for each in TOPICS if each.name == name)


@lru_cache(maxsize=1024)
def topic_of(category_name: str) -> Topic | None:
    name = re.sub(r"^(favou?rite )?((type|kind|brand) of )?", "", category_name.casefold())
    if category_name.casefold().startswith("fav") and "colo" in name:  # not the colour of a house
        return None
    return next((each for each in TOPICS if re.fullmatch(each.titles, name)), None)
