# ruff: noqa: E501
from dataclasses import replace

import pytest

from puzzles.einstein import notation
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.puzzle import Category, Puzzle
from tests.logic_puzzles import puzzle_of

ROW = SentenceReader(
    puzzle_of(
        Name="Ann, Bob, Ina, May, Will",
        Colour="red, green, blue, white, pink",
        Hair="red, black, grey, blond, brown",
        Nationality="Brit, Dane, Swede, Greek, Pole",
        Pet="dog, cat, guinea pig, pig, butterfly",
        Drink="tea, iced tea, milk, water, beer",
        Age="20, 25, 30, 35, 40",
    )
)

IN_A_ROW = """
Ann keeps dogs.                                          | Ann goes with dog
The British woman breeds butterflies.                    | Brit goes with butterfly
Bob has a guinea-pig.                                    | Bob goes with guinea pig
Bob may keep the pig.                                    | ?
Bob visits the pink house.                               | ?
Bob lives by the pink house.                             | ?
Bob occupies the pink house.                             | Bob goes with pink
Bob's house adjoins the pink house.                      | Bob is next to pink
Bob shares a wall with Ann.                              | Bob is next to Ann
Bob comes straight after the pink house.                 | Bob is 1 place right of pink
Bob is afraid of dogs.                                   | ?
Bob abstains from beer.                                  | ?
It is impossible that Bob drinks beer.                   | ?
Bob drinks iced tea.                                     | Bob goes with iced tea
Bob lives in a pink house.                               | Bob goes with pink
Ann has red hair.                                        | Ann goes with red (Hair)
Ann lives in the red house.                              | Ann goes with red (Colour)
The red-haired man lives in the red house.               | red (Hair) goes with red (Colour)
Ann doesn’t drink milk.                                  | Ann does not go with milk
Ann isnt the Dane.                                       | Ann does not go with Dane
Ann was't the Dane.                                      | Ann does not go with Dane
Ann never drinks milk.                                   | Ann does not go with milk
Ann has no cat.                                          | Ann does not go with cat
Ann and the Dane are the same person.                    | Ann goes with Dane
Ann lives in the same house as the cat.                  | Ann goes with cat
The oldest drinks tea.                                   | 40 (Age) goes with tea
Ann is thirty years old.                                 | Ann goes with 30 (Age)
Ann lives in house no. 2.                                | Ann is in house 2
In the 4th house lives the Dane.                         | Dane is in house 4
Ann lives in the second house from the right.            | Ann is in house 4
Ann lives in the last house.                             | Ann is in house 5
Ann lives in the second to last house.                   | Ann is in house 4
Ann isn't in the centre house.                           | Ann is not in house 3
Ann is on the far left.                                  | Ann is in house 1
At one of the ends is the Dane.                          | Dane is at an end
Ann does not live at either end.                         | Ann is not at an end
Ann lives in an even-numbered house.                     | Ann is at an even position
Ann lives in the first or the last house.                | Ann is in house 1; or Ann is in house 5
Ann is not in house 1 or 4.                              | Ann is not in house 1; and Ann is not in house 4
Ann lives next door to the Dane.                         | Ann is next to Dane
Ann does not live beside the Dane.                       | Ann is not next to Dane
Ann and Bob are not neighbours.                          | Ann is not next to Bob
Ann's neighbour keeps the cat.                           | cat is next to Ann
Ann is Bob's neighbour.                                  | Ann is next to Bob
The house next to the Dane's is green.                   | green is next to Dane
The house to the left of Ann's is green.                 | green is immediately left of Ann
Somewhere to the right of Ann lives the Dane.            | Dane is somewhere right of Ann
Ann lives on Bob's left.                                 | Ann is immediately left of Bob
Ann is Bob's left neighbour.                             | Ann is immediately left of Bob
Ann lives right next to Bob.                             | Ann is next to Bob
Ann lives just right of Bob.                             | Ann is immediately right of Bob
Ann is not to the left of Bob.                           | Ann is not somewhere left of Bob
Ann is next to, and on the left of, Bob.                 | Ann is immediately left of Bob
Ann lives two houses to the left of Bob.                 | Ann is 2 places left of Bob
Ann lives two doors down from Bob.                       | Ann is 2 places away from Bob
Ann and Bob live three houses apart.                     | Ann is 3 places away from Bob
There is exactly one house between Ann and the Dane.     | Ann is 2 places away from Dane
There are at least two houses between Ann and the Dane.  | Ann is at least 3 places from Dane
Ann and Bob are separated by two houses.                 | Ann is 3 places away from Bob
Ann sits immediately before the Dane.                    | Ann is 1 place left of Dane
Ann is somewhere between Bob and the Dane.               | Ann is somewhere between Bob and Dane
Ann is between Bob and the Dane, in that order.          | Ann is somewhere between Bob and Dane, in that order
Ann lives between Bob and the Dane.                      | Ann is immediately between Bob and Dane
Ann either drinks tea or keeps the cat.                  | Ann goes with either tea or cat, not both
Either Ann or Bob drinks tea.                            | tea goes with either Ann or Bob, not both
Ann drinks tea, milk or beer.                            | Ann goes with tea; or Ann goes with milk; or Ann goes with beer
Ann lives next to Bob or the Dane.                       | Ann is next to Bob; or Ann is next to Dane
Ann lives next to Bob or drinks tea.                     | Ann is next to Bob; or Ann goes with tea
Ann doesn't drink tea or milk.                           | Ann does not go with tea; and Ann does not go with milk
Ann drinks neither tea nor milk.                         | Ann does not go with tea; and Ann does not go with milk
Neither Ann nor Bob keeps the cat.                       | neither Ann nor Bob, who are different, goes with cat
Neither Ann nor the Dane keeps the cat.                  | Ann does not go with cat; and Dane does not go with cat
Neither Ann nor Bob lives next to the cat.               | Ann is not next to cat; and Bob is not next to cat
Ann and Bob do not drink tea.                            | Ann does not go with tea; and Bob does not go with tea
Ann, the Dane and the cat owner are three different people. | Ann, Dane and cat are all different
Of Ann and Bob, one drinks tea and the other is Greek.   | of Ann and Bob, one goes with tea and the other with Greek
Ann and Bob are the Dane and the Pole, in some order.    | of Ann and Bob, one goes with Dane and the other with Pole
If Ann drinks tea, then she keeps the cat.               | Ann does not go with tea; or Ann goes with cat
Ann drinks tea and lives next to Bob.                    | Ann goes with tea; and Ann is next to Bob
Ann drinks tea but does not keep the cat.                | Ann goes with tea; and Ann does not go with cat
Ann drinks tea, and Bob drinks milk.                     | Ann goes with tea; and Bob goes with milk
Ann drinks tea. She keeps the cat.                       | Ann goes with tea; and Ann goes with cat
Ann lives next to Bob and the Dane.                      | Ann is next to Bob; and Ann is next to Dane
Ann lives next to the Dane who drinks tea.               | Ann is next to Dane; and Dane goes with tea
Ann (who isn't Greek) drinks tea.                        | Ann goes with tea; and Ann does not go with Greek
Ann is five years older than Bob.                        | Ann is 5 higher in Age than Bob
Ann is younger than the Dane.                            | Ann is lower in Age than Dane
Ann is not older than the Dane.                          | Ann is not higher in Age than Dane
Ann was born before the Dane.                            | Ann is higher in Age than Dane
[Ann] is 2 places left of [#4]                           | Ann is 2 places left of house 4
Ann is three years older than Bob.                       | ?
Ann is twice as old as the Dane.                         | Ann is 2 times Dane in Age
Ann is as old as the Dane.                               | ?
Ann is taller than the Dane.                             | ?
Ann drinks more than the Dane.                           | ?
Ann lives opposite the Dane.                             | ?
Ann lives near the Dane.                                 | ?
Ann lives far from the Dane.                             | ?
Ann lives above the Dane.                                | ?
Ann lives closer to Bob than the Dane does.              | ?
Ann lives at most two houses from the Dane.              | Ann does not go with Dane; and Ann is not at least 3 places from Dane
Ann lives within two houses of the Dane.                 | Ann does not go with Dane; and Ann is not at least 3 places from Dane
Ann lives more than two houses to the left of the Dane.  | ?
Ann lives in the first house to the left of the Dane.    | Ann is immediately left of Dane
Ann lives in one of the first three houses.              | Ann goes with one of house 1, house 2, house 3
Ann lives in the second house to the right of the Dane.  | Ann is 2 places right of Dane
Ann hates the cat.                                       | ?
Ann visits the Dane.                                     | ?
Ann admires the Dane.                                    | ?
Ann waves to the tea drinker.                            | ?
Ann is the Dane's sister.                                | ?
Ann lent a book to the man who drinks tea.               | ?
Ann is Bob.                                              | ?
Ann lives next to Zed.                                   | ?
Ann, who is Zed's aunt, drinks tea.                      | ?
Ann is red.                                              | Ann goes with red (Colour)
Everyone but Ann drinks tea.                             | ?
It is false that Ann drinks tea.                         | Ann does not go with tea
Ann used to drink tea.                                   | ?
Ann stopped drinking tea.                                | ?
Ann drinks tea unless Bob drinks milk.                   | Ann goes with tea; or Bob goes with milk
Ann drinks tea if Bob drinks milk.                       | Bob does not go with milk; or Ann goes with tea
Ann and the Dane drink tea.                              | ?
Ann does not live next to the Dane who drinks tea.       | Ann is not next to Dane; and Dane goes with tea
Ann does not drink tea or keep the cat and the dog.      | ?
Ann drinks tea, and Bob milk.                            | Ann goes with tea; and Bob goes with milk
Ann drinks tea, and Bob the cat.                         | ?
Ann does not drink tea, and Bob milk.                    | ?
Ann drinks tea, but Bob doesn't.                         | Ann goes with tea; and Bob does not go with tea
Ann isn't Greek, and Bob isn't either.                   | Ann does not go with Greek; and Bob does not go with Greek
Ann, unlike Bob, drinks tea.                             | Ann goes with tea; and Bob does not go with tea
Either Ann or Bob drinks tea; the other drinks milk.     | of Ann and Bob, one goes with tea and the other with milk
Ann drinks tea or milk; Bob drinks the other.            | of Ann and Bob, one goes with tea and the other with milk
Ann is at one end and Bob is at the other.               | Ann is at an end; and Ann is 4 places away from Bob
One of Ann and Bob drinks tea.                           | Ann goes with tea; or Bob goes with tea
Neither of Ann's neighbours drinks tea.                  | tea is not next to Ann
Ann has Bob on her left.                                 | Bob is immediately left of Ann
Ann lives further left than Bob.                         | Ann is somewhere left of Bob
One house separates Ann from Bob.                        | Ann is 2 places away from Bob
There is nobody between Ann and Bob.                     | Ann is next to Bob
They drink tea in the pink house.                        | tea goes with pink
They do not drink tea in the pink house.                 | ?
What Ann drinks is tea.                                  | Ann goes with tea
Ann keeps the lovely cat.                                | Ann goes with cat
Ann is the former tea drinker.                           | ?
The cat hater drinks tea.                                | ?
Ann wears a pink hat.                                    | Ann goes with pink
Ann is not a Dane (that's Bob).                          | Ann does not go with Dane; and Dane goes with Bob
Ann's trip was with the cat.                             | Ann goes with cat
Ann's dentist keeps the cat.                             | ?
"""

# A first category; then a sentence about Ann and the fox, and its meaning.
ON_A_GRID = """
Price: $4.50; $5; $5.50      | Ann paid 50 cents more than the fox owner.         | 0.5 higher in Price
Price: $1,500; $2,000; $2,500 | Ann's was $500 less expensive than the fox.       | 500 lower in Price
Price: $2 million; $5 million; $8 million | Ann made 3 million dollars more than the fox. | 3000000 higher in Price
Price: $4; $5; $6            | Ann's was cheaper than the fox.                    | lower in Price
Price: $4; $5; $6            | Ann paid more than the fox owner by 2 dollars.     | 2 higher in Price
Price: $4; $5; $6            | Ann arrived before the fox.                        | ?
Price: $4; $5; $6            | Ann paid at least 2 dollars more than the fox.     | at least 2 higher in Price
Price: $4; $8; $12           | Ann paid 2 times more than the fox.                | ?
Price: $4; $5; $6            | Ann lives next to the fox.                         | ?
Time: 11:30am; 12 noon; 1pm  | Ann came half an hour after the fox.               | 30 higher in Time
Time: 11:30; 12:00; 1:00     | Ann came 1 hour and 30 minutes before the fox.     | 90 lower in Time
Time: 9:00am; 10:30am; 12:00pm | Ann came 1 1/2 hours later than the fox.         | 90 higher in Time
Time: 21 minutes; 22 minutes; 23 minutes | Ann finished 2 minutes ahead of the fox. | 2 lower in Time
Time: 21 seconds; 22 seconds; 23 seconds | Ann was 1 second faster than the fox.  | 1 lower in Time
Day: Saturday; Sunday; Monday | Ann came the day after the fox.                   | 1 higher in Day
Date: May 25; June 1; June 8 | Ann came 2 weeks before the fox.                   | 14 lower in Date
Date: May 25; June 1; July 8 | Ann came 2 months before the fox.                  | 2 steps lower in Date
Day: Saturday; Sunday; Monday | Ann came on the day before the fox.               | 1 lower in Day
Score: 10; 20; 30            | Ann beat the fox.                                  | higher in Score
Day: Saturday; Sunday; Monday | Ann beat the fox.                                 | ?
Month: Nov; Dec; Jan         | Ann came a month after the fox.                    | 1 higher in Month
Year: 1990; 1995; 2000       | Ann is 5 years older than the fox.                 | 5 lower in Year
Year: 1990; 1995; 2000       | Ann came more recently than the fox.               | higher in Year
Year: 300 BC; 200 BC; 100 BC | Ann came a century after the fox.                  | 100 higher in Year
Age: 60 million; 70 million; 80 million | Ann lived 10 million years before the fox. | 10000000 higher in Age
Place: first; second; third  | Ann finished 2 places behind the fox.              | 2 higher in Place
Rank: 1; 2; 3                | Ann was ranked higher than the fox.                | lower in Rank
Floor: first; second; third  | Ann lives one floor above the fox.                 | 1 higher in Floor
Score: 10; 20; 30            | Ann finished 10 points behind the fox.             | 10 lower in Score
Score: 10; 20; 30            | Ann finished 1 place ahead of the fox.             | 1 step higher in Score
Golf score: 70; 72; 74       | Ann finished 2 strokes ahead of the fox.           | ?
Height: 5'10"; 6'0"; 6'2"    | Ann is 2 inches taller than the fox.               | 2 higher in Height
Depth: 10 ft; 20 ft; 30 ft   | Ann dived 10 feet lower than the fox.              | ?
Weight: 1 lb; 1.5 lbs; 2 lbs | Ann's weighs 8 ounces less than the fox.           | 0.5 lower in Weight
Size: small; medium; large   | Ann's is one size larger than the fox.             | ?
Grade: A; B; C               | Ann's grade is higher than the fox's.              | ?
Town: Ely; Hull; York        | Ann came before the fox.                           | ?
Marker: 10; 20; 30           | Ann stays away from the fox.                       | ?
Marker: 10; 20; 30           | Ann was 10 miles north of the fox.                 | ?
Seat: 1; 2; 3                | Ann sits directly left of the fox.                 | immediately left
"""


def cases(table):
    return [
        pytest.param(*parts, id=parts[-2])
        for line in table.strip().split("\n")
        if (parts := [each.strip() for each in line.split("|")])
    ]


def meaning(reader, sentence):
    clue = reader.read(sentence)
    assert clue.statements or clue.note, "a flagged clue says why"
    return notation.describe(clue, reader.puzzle) or "?"


@pytest.mark.parametrize(("sentence", "expected"), cases(IN_A_ROW))
def test_sentences_about_a_row(sentence, expected):
    assert meaning(ROW, sentence) == expected


@pytest.mark.parametrize(("category", "sentence", "expected"), cases(ON_A_GRID))
def test_comparisons(category, sentence, expected):
    name, _, values = category.partition(": ")
    others = puzzle_of(Name="Ann, Bob, Cy", Pet="cat, dog, fox").categories
    puzzle = Puzzle((Category(name, tuple(values.split("; "))), *others), anchor=0)
    joint = "of" if "left" in expected else "than"
    assert meaning(SentenceReader(puzzle), sentence) == (
        "?" if expected == "?" else f"Ann is {expected} {joint} fox"
    )


def test_a_number_is_a_value_or_an_amount_as_the_sentence_needs():
    reader = SentenceReader(replace(puzzle_of(Days="2, 3, 4", Room="2, 5, 9", Name="Ann, Bob, Cy"), anchor=0))
    assert (
        meaning(reader, "Ann stays 2 days longer than the guest in room 2.")
        == "Ann is 2 higher in Days than 2 (Room)"
    )
    assert meaning(reader, "Ann stays 2 days.") == "Ann goes with 2 (Days)"
    assert "could mean" in reader.read("Ann has 2.").note


def test_the_switch_changes_what_plain_left_means():
    clue = ROW.read("Ann is on the left of Bob.")
    assert notation.describe(clue, replace(ROW.puzzle, immediate=False)) == "Ann is somewhere left of Bob"


TRIPS = replace(
    puzzle_of(
        Day="Monday, Tuesday, Wednesday",
        Name="Ann, Bob, Cy",
        Surname="Hill, Fox, Lee",
        Country="Peru, Chad, Laos",
        Age="7, 8, 9",
    ),
    anchor=0,
)
ON_TRIPS = """
Ann is older than Bob.                               | Ann is higher in Age than Bob
Ann went before the one who has Peru but after Bob. | Ann is lower in Day than Peru; and Ann is higher in Day than Bob
Ann flew to Peru.                                    | Ann goes with Peru
Ann baked Peru.                                      | ?
Ann went on Monday, and Bob went the next day.       | Ann goes with Monday; and Bob is 1 higher in Day than Ann
Ann went after Cy, and Bob went the next day.        | ?
The difference in age between Ann and Bob is 2 years. | Ann is 2 higher or lower in Age than Bob
The one in Peru is not Ann Hill.                     | Peru does not go with Ann; and Ann goes with Hill
"""


@pytest.mark.parametrize(("sentence", "expected"), cases(ON_TRIPS))
def test_sentences_about_several_orders(sentence, expected):
    assert meaning(SentenceReader(TRIPS), sentence) == expected
