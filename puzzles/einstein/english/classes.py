"""What sort of thing a word is, as far as that helps to find the categories of a puzzle that lists none."""

import re

from puzzles.einstein.english.people import FIRST_NAMES, KIN
from puzzles.einstein.english.words import singular, word_set, words
from puzzles.einstein.scales import MONTHS, WEEKDAYS
from puzzles.einstein.vocabulary import SYNONYMS, TOPICS, topic

_MORE = {
    "Colour": "lilac lavender navy tan scarlet amber aqua aquamarine olive peach mauve khaki burgundy",
    "Pet": "gerbil puppy kitten parakeet budgie chinchilla hedgehog donkey elephant lion tiger bear giraffe "
    "wolf deer camel llama panda penguin gecko pigeon crow wren robin sparrow eagle hawk swan goose squirrel "
    "butterfly bee ant shark dolphin whale kangaroo koala gorilla hippo rhino leopard cheetah otter seal",
    "Drink": "coke pepsi espresso latte cappuccino smoothie milkshake brandy sherry ale martini punch sake",
    "Job": "actress florist policeman policewoman firefighter judge banker barber butcher clerk cook dancer "
    "designer editor electrician gardener journalist manager poet professor secretary singer soldier surgeon "
    "vet veterinarian waiter waitress cashier chemist grocer banker director astronaut detective salesman",
    "Sport": "swimming running cycling skiing skating boxing bowling archery fencing rowing sailing surfing "
    "karate judo lacrosse softball wrestling gymnastics",
    "Hobby": "reading painting gardening knitting cooking dancing singing fishing hiking camping photography "
    "drawing sewing traveling travelling writing",
    "Food": "hamburger hotdog sandwich lasagna lasagne ravioli omelet omelette bacon ham pork beef lamb "
    "salmon shrimp lobster tuna fries chips popcorn cookie cracker pretzel cake pie donut muffin waffle "
    "burrito nachos toast cereal egg sausage",
    "Fruit": "apple banana cherry grape pear plum mango melon watermelon pineapple strawberry raspberry "
    "blueberry kiwi lemon lime apricot cranberry grapefruit papaya",
    "Vegetable": "carrot potato tomato onion pea bean cabbage lettuce broccoli spinach corn cucumber celery",
    "Instrument": "clarinet saxophone trombone viola bass harmonica accordion organ bassoon ukulele pianist "
    "guitarist drummer flutist flautist cellist trumpeter saxophonist",
    "Nationality": "israeli iranian iraqi pakistani colombian cuban jamaican vietnamese malaysian filipino "
    "indonesian romanian bulgarian croatian serbian moroccan lebanese venezuelan bolivian ethiopian",
    "Vehicle": "truck bicycle motorcycle scooter train plane sedan convertible suv chevrolet nissan mazda",
    "Garment": "blouse jeans skirt sweater jacket coat scarf hat gloves dress trousers pants socks "
    "boots vest t-shirt",
    "Subject": "math maths mathematics physics chemistry biology history geography art music economics "
    "philosophy psychology literature science algebra geometry astronomy law medicine",
    "Genre": "action comedy horror thriller romance fantasy mystery drama western documentary adventure jazz "
    "rock pop classical reggae",
    "City": "london paris rome berlin madrid lisbon vienna oslo dublin athens moscow tokyo beijing sydney "
    "cairo boston chicago seattle denver miami dallas houston atlanta toronto amsterdam prague venice",
    "State": "alabama alaska arizona arkansas california colorado connecticut delaware florida hawaii idaho "
    "illinois indiana iowa kansas kentucky louisiana maine maryland massachusetts michigan minnesota "
    "mississippi missouri montana nebraska nevada ohio oklahoma oregon pennsylvania tennessee texas utah "
    "vermont washington wisconsin wyoming",
    "Surname": "smith jones johnson williams miller davis wilson taylor anderson clark robinson walker evans",
    "Gem": "diamond emerald sapphire pearl opal topaz amethyst garnet jade",
}

# Before a value, these only decorate it. None tells of size, age or order, which a puzzle may be about.
ORNAMENTS = word_set(
    "adorable amazing antique attractive awful beautiful beloved brave bright brilliant charming cheerful "
    "classic clever colorful comfortable cozy cuddly cute dashing delicious delightful elegant energetic "
    "excellent exciting exotic fabulous famous fancy fashionable fine flashy fluffy fresh friendly frisky "
    "funny gaudy gentle glamorous gorgeous handsome hearty hideous homemade impressive jaunty jolly juicy "
    "lively lovely loyal lucky luxurious magnificent nice noisy playful pleasant popular precious pretty "
    "prized proud quaint refreshing scenic scrumptious shiny sleek smart snazzy sparkling splendid steaming "
    "striking stunning stylish talented tasty trusty ugly valuable vivid wonderful yummy"
)
# After "Ann's", one of these is hers, and is not somebody else.
BELONGINGS = word_set(
    "trip journey flight vacation holiday visit tour stay appointment booking reservation lesson session "
    "shift turn event party wedding birthday anniversary performance presentation speech talk act entry "
    "project essay report purchase selection pick delivery package parcel bill ticket meal dish recipe "
    "costume outfit design creation work task score result total prize award catch find collection garden"
)


def _key(text: str) -> str:
    return singular(" ".join(words(text)))


def _classes() -> dict[str, str]:
    classes = {
        _key(value): each.name for each in TOPICS if each.name not in ("Name", "Age") for value in each.values
    }
    nationalities = set(topic("Nationality").values)
    classes |= {
        _key(word): "Nationality" for group in SYNONYMS if nationalities & set(group) for word in group
    }
    classes = {_key(word): name for name, listing in _MORE.items() for word in word_set(listing)} | classes
    classes = dict.fromkeys(map(_key, KIN), "Relation") | classes
    return classes | dict.fromkeys(map(_key, WEEKDAYS), "Day") | dict.fromkeys(map(_key, MONTHS), "Month")


_CLASSES = _classes()


def class_of(value: str) -> str:
    """The usual name of a category that has this value; empty if it is not known."""
    if re.fullmatch(r"(?:A|B|AB|O)[+-]", value):
        return "Blood type"
    first, _, last = value.partition(" ")
    if last[:1].isupper() and first.casefold() in FIRST_NAMES and _key(value) not in _CLASSES:
        return "Name"
    known = _CLASSES.get(_key(value), "")
    if value == "turkey":
        return "Food"
    return "Name" if value.casefold() in FIRST_NAMES and (value[0].isupper() or not known) else known
