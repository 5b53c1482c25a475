package tables

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A vocabulary lists the names of one thing as keys, in tiers: a column with a
// name from an earlier tier is chosen over one from a later tier.
type vocabulary [][]string

func tiers(lists ...string) (v vocabulary) {
	for _, list := range lists {
		v = append(v, strings.Fields(list))
	}
	return v
}

// joined lists each of the heads followed by each of the tails.
func joined(heads, tails string) string {
	var list strings.Builder
	for head := range strings.FieldsSeq(heads) {
		for tail := range strings.FieldsSeq(tails) {
			list.WriteString(head + tail + " ")
		}
	}
	return list.String()
}

// tier returns where the key stands, or -1.
func (v vocabulary) tier(key string) int {
	return slices.IndexFunc(v, func(keys []string) bool { return slices.Contains(keys, key) })
}

func (v vocabulary) has(key string) bool { return v.tier(key) >= 0 }

var (
	itemNames = tiers(
		"item sku itemid itemcode itemno itemnumber skuid skucode productid productcode productno productnumber partno partnumber partid "+
			"articleno articlenumber materialno materialnumber stockcode artikelnummer artikelnr",
		"product part article material items products skus artikel produkt produit producto artículo articolo prodotto", //nolint:misspell // Spanish.
		"itemname productname partname model", "name code", "id description")
	periodNames = tiers(
		"period due duedate dueweek duemonth periode période periodo fällig",
		"delivery deadline liefertermin lieferdatum bedarfstermin wunschtermin "+
			joined("due required requested request req reqd need needed wanted promise promised deliver delivery ship shipping dispatch "+
				"requesteddelivery requireddelivery promiseddelivery requestedship customerdue customerrequired", "date by on bydate week month")+
			joined("date week month", "due required requested needed wanted promised ofdelivery"),
		"date datum fecha ds day tag", "week wk weekno weeknumber weekstart weekstarting weekcommencing weekending cw kw woche semaine semana",
		"month yearmonth monat mois mes", "quarter bucket time timestamp periods t", "orderdate", "year")
	quantityNames = tiers(
		"quantity qty demand orderquantity orderqty orderedquantity orderedqty quantityordered qtyordered demandqty demandquantity forecast "+
			"menge bedarf anzahl quantité cantidad quantità aantal",
		"units pieces pcs sales unitssold volume orders requirement stück", "amount value")
	capacityNames = tiers("capacity availablecapacity kapazität capacité capacidad capaciteit",
		"availabletime timeavailable machinetime "+joined("available avail capacity availablecapacity machine", timeWords)+joined(timeWords, "available"),
		"available hours minutes")
	ownerNames = tiers("owner firm company")
	yearNames  = tiers("year jahr année año")
	totalNames = tiers("total totals grandtotal subtotal sum overall average avg mean ytd " +
		"summe gesamt gesamtsumme gesamtergebnis zwischensumme insgesamt totaal totale somme suma итого всего 合计 总计 合計 합계")

	fieldNames = map[string]vocabulary{
		"usage": tiers("usage capacityusage capacityperunit unittime timeperunit runtime cycletime processingtime " +
			joined(timeWords, "perunit perpiece unit") + joined("usage unittime timeperunit run runtime cycle cycletime processingtime", timeWords)),
		"setup_time":     tiers("setuptime changeovertime rüstzeit " + joined("setup setuptime changeover changeovertime rüstzeit", timeWords) + joined(timeWords, "persetup")),
		"initial_stock":  tiers("initialstock openingstock startingstock initialinventory openinginventory startinginventory", "stock onhand inventory bestand"),
		"unit_cost":      tiers("unitcost unitcosts productioncost costperunit variablecost stückkosten"),
		"setup_cost":     tiers("setupcost setupcosts changeovercost fixedcost rüstkosten"),
		"holding_cost":   tiers("holdingcost holdingcosts carryingcost storagecost inventorycost lagerkosten"),
		"backorder_cost": tiers("backordercost backordercosts backlogcost latecost latenesscost"),
		"lost_sale_cost": tiers("lostsalecost lostsalescost lostsalecosts"),
		"surplus_cost":   tiers("surpluscost surpluscosts scrapcost"),
	}

	// tableNames are the names of sheets and files, beside those of the costs.
	tableNames = map[string]vocabulary{
		"demand":   tiers("demand", "demands orders salesorders salesorder forecast forecasts bedarf"),
		"items":    tiers("items", "item products skus parts articles itemmaster artikel"),
		"capacity": tiers("capacity", "capacities kapazität"),
		"pins":     tiers("pins"),
		"settings": tiers("settings"),
	}
)

var unitInBrackets = regexp.MustCompile(`\s+\(.*\)$|\s*\[.*\]$`)

func isSeparator(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

func splitWords(name string) []string {
	return strings.FieldsFunc(strings.ToLower(width.Fold.String(name)), isSeparator)
}

// keyOf drops what does not tell names apart: case, spaces, punctuation and a
// unit in brackets.
func keyOf(name string) string {
	if !strings.ContainsAny(name, ")]") {
		return strings.Join(splitWords(name), "")
	}
	key := strings.Join(splitWords(unitInBrackets.ReplaceAllString(name, "")), "")
	if (key == "setup" || key == "changeover") && timeUnit(name) != "" {
		return key + "time" // Only the unit tells it from a cost.
	}
	return key
}

// mentionsTotal reports whether a name starts or ends with a word such as "total".
func mentionsTotal(name string) bool {
	words := splitWords(name)
	return len(words) > 0 && (totalNames.has(words[0]) || totalNames.has(words[len(words)-1]) || totalNames.has(keyOf(name)))
}

// isField reports whether a key names one of an item's fields.
func isField(key string) bool {
	return ownerNames.has(key) || slices.ContainsFunc(itemFields, func(f field) bool { return fieldNames[f.name].has(key) })
}

// plainCapacity are the names that mean capacity even among the demand.
var plainCapacity = capacityNames[:2]

// vagueNames are headings that may mean several fields, with the names that settle it.
var vagueNames = map[string]string{
	"setup": "setup_time or setup_cost", "setups": "setup_time or setup_cost", "changeover": "setup_time or setup_cost",
	"cost": "unit_cost, setup_cost or holding_cost", "costs": "unit_cost, setup_cost or holding_cost",
	"price": "unit_cost or lost_sale_cost", "unitprice": "unit_cost or lost_sale_cost",
	"time": "usage or setup_time", "hours": "usage or setup_time", "minutes": "usage or setup_time",
	"holding": "holding_cost", "storage": "holding_cost",
	"backorder": "backorder_cost", "penalty": "backorder_cost or lost_sale_cost",
}

// mentionsCapacity reports whether a name has a word such as "available".
func mentionsCapacity(name string) bool {
	return slices.ContainsFunc(splitWords(name), func(word string) bool { return capacityNames.has(word) || word == "hrs" || word == "availability" })
}
