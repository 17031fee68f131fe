"""Words for people: nouns, kinship, and common first names."""

from puzzles.einstein.english.words import word_set

MEN, WOMEN = "men", "women"
GENDERS = {
    **dict.fromkeys(
        word_set("man men boy boys gentleman gentlemen guy guys male males lad lads mr sir"), MEN
    ),
    **dict.fromkeys(word_set("woman women girl girls lady ladies female females mrs ms miss"), WOMEN),
}
PRONOUN_GENDERS = {"he": MEN, "him": MEN, "his": MEN, "she": WOMEN, "her": WOMEN}
PEOPLE = frozenset(GENDERS) | word_set(
    "person people persons child children kid kids owner resident inhabitant occupant individual fellow "
    "homeowner tenant student drinker smoker keeper lover player eater driver fan enthusiast grower wearer "
    "rider user collector"
)
# After "Ann's" or before "of", one of these is somebody else.
KIN = word_set(
    "brother sister sibling twin friend cousin son daughter child father mother dad mum mom parent uncle "
    "aunt nephew niece grandfather grandmother grandson granddaughter husband wife spouse partner "
    "girlfriend boyfriend fiance fiancee date companion mate roommate classmate colleague boss assistant "
    "rival enemy opponent teacher pupil relative"
)
RANKS = word_set(
    "mr mrs ms miss dr doctor prof professor sir lord lady captain capt colonel major general sergeant "
    "agent countess baroness duchess duke count baron madam madame officer inspector detective aunt uncle "
    "king queen prince princess rev reverend farmer coach judge"
)
FIRST_NAMES = {
    **dict.fromkeys(
        word_set(
            "aaron abe abel adam adrian al alan albert alec alexander alfred allen alvin andrew andy angus "
            "anthony archie arnold arthur austin barney barry bart ben benjamin bernard bert bill billy bob "
            "bobby boris brad bradley brandon brett brian bruce bruno bryan caleb calvin carl carlos cecil "
            "chad charles charlie chester christopher chuck clark claude cliff clive clyde cody colin "
            "connor craig curtis cyril dan daniel danny darren dave david dean dennis derek dick diego "
            "dominic don donald doug douglas duncan dustin dylan earl ed eddie edgar edward edwin eli "
            "elliot elmer eric ernest ernie ethan eugene evan felix floyd francis frank fred frederick "
            "gabriel gary gavin geoff george gerald gilbert glen glenn gordon graham grant greg gregory gus "
            "hank hans harold harry harvey hector henry herb herbert herman homer horace howard hugh hugo "
            "ian igor irving isaac ivan jack jacob jake james jared jason jeff jeffery jeffrey jeremy jerry "
            "jim jimmy joe joel john johnny jon jonathan jose joseph josh joshua juan julian justin karl "
            "keith ken kenneth kevin kirk kurt kyle lance larry lawrence leo leon leonard lester lewis liam "
            "lloyd logan louis lucas luis luke malcolm marcus mario mark martin marvin mason matt matthew "
            "maurice max melvin michael mick miguel mike milton mitch nate nathan ned neil nicholas nick "
            "nigel noah norman oliver omar oscar otto owen patrick paul pedro percy pete peter phil philip "
            "phillip quentin ralph randy ray raymond rex richard rick rob robert rod rodney roger roland "
            "ron ronald ross roy russell ryan samuel scott sean seth simon stan stanley stephen steve "
            "steven stuart ted theo theodore thomas tim timothy toby todd tom tommy tony travis trevor troy "
            "tyler vernon victor vince vincent wade wallace walt walter warren wayne wesley will william "
            "xavier zach zachary zack"
        ),
        MEN,
    ),
    **dict.fromkeys(
        word_set(
            "abby abigail ada agatha agnes alice alicia alison allison amanda amber amelia amy ana andrea "
            "angela anita ann anna anne annie audrey ava barbara beatrice becky bella beth betsy betty "
            "beverly bonnie brenda bridget brooke camille carla carmen carol caroline carolyn carrie "
            "catherine cathy cecilia celia charlotte cheryl chloe christina christine cindy claire clara "
            "claudia colleen connie cora cynthia daisy daphne dawn debbie deborah debra denise diana diane "
            "dolly donna dora doreen doris dorothy edith edna eileen elaine eleanor elena elizabeth ella "
            "ellen elsa elsie emily emma erica erin esther ethel eva eve evelyn faith fay fiona flora "
            "florence frances freda gail gemma georgia gina gladys gloria grace greta gwen hannah harriet "
            "hazel heather heidi helen hilda hillary holly ida ines ingrid irene iris isabel isabella ivy "
            "jackie jane janet janice jasmine jean jennifer jenny jessica jill joan joanna joanne josephine "
            "joy joyce judith judy julia julie karen kate katherine kathleen kathy katie kay kayla kimberly "
            "kristen laura lauren leah lila lillian lily linda lisa liz lois lola loretta lori lorna louise "
            "lucy lydia mabel maggie mandy marcia margaret maria marie marilyn marion marsha martha mary "
            "maureen maya megan meghan melanie melissa meredith mia michelle mildred millie miranda molly "
            "monica nadia nancy naomi natalie nellie nicole nina nora norma olga olive olivia paige pam "
            "pamela patricia patty paula pauline peggy penny phoebe phyllis polly priya rachel rebecca "
            "rhonda rita roberta rosa rose rosie ruby ruth sally samantha sandra sara sarah sharon sheila "
            "shirley sofia sonia sophia sophie stacy stella stephanie sue susan susie suzanne sylvia tammy "
            "tanya tara teresa tess tessa theresa tiffany tina ursula valerie vanessa vera veronica vicki "
            "vicky victoria violet virginia vivian wanda wendy wilma yolanda yvonne zelda zoe"
        ),
        WOMEN,
    ),
}
