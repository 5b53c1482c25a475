package calendar

import "strings"

// months maps the English, German, French, Spanish, Portuguese, Italian and Dutch names of
// the months, and their abbreviations, to their numbers.
var months = index(map[int]string{
	1:  "jan january januar jän janv janvier ene enero gen gennaio januari janeiro",
	2:  "feb february februar févr fév février febrero febbraio februari fev fevereiro",
	3:  "mar march mär mrz märz mars marzo mrt maart março",
	4:  "apr april avr avril abr abril aprile",
	5:  "may mai mayo mag maggio mei maio",
	6:  "jun june juni juin junio giu giugno junho",
	7:  "jul july juli juil juillet julio lug luglio julho",
	8:  "aug august août ago agosto augustus",
	9:  "sep sept september septembre septiembre set settembre setembro",
	10: "oct october okt oktober octobre octubre ott ottobre out outubro",
	11: "nov november novembre noviembre novembro",
	12: "dec december dez dezember déc décembre dic diciembre dicembre dezembro",
})

// words maps the other words of a label to their letters in a shape. Those
// under "-" carry no meaning.
var words = index(map[string]string{
	"W": "w wk week cw kw woche sem semaine semana settimana wc",
	"Q": "q qtr quarter quartal trimestre",
	"P": "p per period periode période periodo período t m month monat mois mes mês d day tag jour y year shift bucket",
	"-": "st nd rd th of de c fy starting commencing 年 月 日 년 월 일 " +
		"mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday",
})

func index[V comparable](lists map[V]string) map[string]V {
	found := map[string]V{}
	for value, list := range lists {
		for word := range strings.FieldsSeq(list) {
			found[word] = value
		}
	}
	return found
}
