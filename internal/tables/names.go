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
		"deliverydate delivery requireddate requesteddate requestdate needdate needby shipdate promisedate deadline liefertermin lieferdatum",
		"date datum fecha ds day tag", "week wk weekno weeknumber weekstart weekstarting weekcommencing weekending cw kw woche semaine semana",
		"month yearmonth monat mois mes", "quarter bucket time timestamp periods t", "orderdate", "year")
	quantityNames = tiers(
		"quantity qty demand orderquantity orderqty orderedquantity orderedqty quantityordered qtyordered demandqty demandquantity forecast "+
			"menge bedarf anzahl quantité cantidad quantità aantal",
		"units pieces pcs sales unitssold volume orders requirement stück", "amount value")
	capacityNames = tiers("capacity availablecapacity kapazität capacité capacidad capaciteit",
		"available availablehours hoursavailable machinehours hours minutes availableminutes")
	ownerNames = tiers("owner firm company")
	yearNames  = tiers("year jahr année año")
	totalNames = tiers("total totals grandtotal subtotal sum overall average avg mean ytd " +
		"summe gesamt gesamtsumme gesamtergebnis zwischensumme insgesamt totaal totale somme suma итого всего 合计 总计 合計 합계")

	fieldNames = map[string]vocabulary{
		"usage":          tiers("usage capacityusage capacityperunit unittime timeperunit hoursperunit minutesperunit runtime cycletime processingtime"),
		"setup_time":     tiers("setuptime setuphours setupminutes changeovertime rüstzeit"),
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
	if strings.ContainsAny(name, ")]") {
		name = unitInBrackets.ReplaceAllString(name, "")
	}
	return strings.Join(splitWords(name), "")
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
