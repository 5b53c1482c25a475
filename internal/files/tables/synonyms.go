//nolint:misspell // The words are not all English.
package tables

import (
	"slices"
)

// This file is the table of synonyms: English, German, French, Spanish and
// Portuguese, with a few others. A name is written as its key; see keyOf.

const (
	itemWord = "item product part article material sku artikel produkt teil teile erzeugnis produit " +
		"artículo producto pieza artigo produto peça "
	codeWord     = "id key code no nr num number nummer ref reference référence referencia código cod numéro n "
	nameWord     = "name description title bezeichnung nom désignation libellé nombre descripción nome descrição "
	quantityWord = "quantity qty menge quantité qté cantidad cant quantidade qtd qtde "
	costWord     = "coût coste costo custo "
	dateWord     = "date datum fecha data dt "
	openWord     = "open outstanding remaining pending balance unfulfilled unshipped undelivered todeliver toship " +
		"offen offene rest restant restante reste ouverte àlivrer pendiente aentregar porentregar pendente aberta emaberto saldo "
	receivedWord = "received erhalten reçu reçue recibido recibida recebido recebida "
	minimumWord  = "min minimum minimal minimale mindest mínimo mínima "
	maximumWord  = "max maximum maximal maximale höchst máximo máxima "
	lotWord      = "lot lotsize lotqty lotquantity batch batchsize run order ordersize orderqty orderquantity productionqty productionquantity " +
		"los losgröße losgrösse bestellmenge taillelot quantitécommande commande lote tamañolote tamanholote pedido "
	leadWord = "leadtime productionleadtime manufacturingleadtime mfgleadtime manufleadtime inhouseproductiontime leadtimecalculation " +
		"vorlaufzeit durchlaufzeit lieferzeit beschaffungszeit wiederbeschaffungszeit eigenfertigungszeit planlieferzeit planneddeliverytime " +
		"délai délaifabrication délailivraison délaiobtention plazo plazoentrega plazofabricación tiempoentrega prazo prazoentrega prazoprodução tempoentrega "
	dayWord       = "d day days tag tage tagen jour jours día días calendardays kalendertage kalendertagen "
	workdayWord   = "wd workday workdays working business arbeitstage arbeitstagen werktage werktagen ouvrés ouvrables hábiles laborables úteis "
	weekWord      = "w wk wks week weeks woche wochen semaine semaines semana semanas "
	monthWord     = "m month months monat monate monaten mois mes meses "
	periodWord    = "period periods periode perioden périodes periodo periodos "
	resourceWord  = "resource resources machine workcenter workcentre workstation robot maschine arbeitsplatz ressource postecharge postetravail máquina recurso centrotrabajo centrotrabalho puestotrabajo "
	routeWord     = "route routing alternative arbeitsplan gamme ruta roteiro rota "
	operationWord = "operation step sequence vorgang arbeitsgang étape operación operação "
	overtimeWord  = "overtime überstunden mehrarbeit heuressupplémentaires heuressup horasextra horasextras "
	deliveredWord = "delivered shipped fulfilled produced geliefert gelieferte livré livrée entregado entregada entregue "
)

// The columns of a list of orders. From its weak tier on, a name is taken only
// if no other column may be meant.
const weakItem, weakPeriod, weakQuantity = 4, 7, 3

// plainDate is the tier of "date", which is weak too.
const plainDate = 3

var (
	itemNames = tiers(
		"item sku itemid itemcode itemno itemnumber skuid skucode productid productcode productno productnumber partno partnumber partid "+
			"articleno articlenumber materialno materialnumber stockcode artikelnummer artikelnr",
		"product part article material items products skus artikel produkt produit producto artículo articolo prodotto",
		paired(itemWord, codeWord)+"matnr sachnummer artnr lineitemsku productsku variantsku itemsku productinternalreference productdefaultcode "+
			"itemtomanufacture productionitem finishedgood teil erzeugnis pieza artigo produto peça",
		paired(itemWord, nameWord)+"model lineitemname productvariant",
		"name code código", "id description", nameWord+"internalreference")
	periodNames = tiers(
		"period due duedate dueweek duemonth periode période periodo fällig",
		"delivery deadline liefertermin lieferdatum bedarfstermin wunschtermin "+
			joined("due required requested request req reqd need needed wanted promise promised deliver delivery ship shipping dispatch "+
				"requestedshipping requesteddelivery requireddelivery promiseddelivery requestedship customerdue customerrequired", "date by on bydate week month")+
			joined("date week month", "due required requested needed wanted promised ofdelivery"),
		"termin échéance livraison entrega vencimiento vencimento edatu lieferwoche delivdate reqdlvdt "+
			paired("expected expecteddelivery shipment commitment scheduled planned planneddelivery plannedshipment requirement requirements demand forecast "+
				"requestedreceipt promisedreceipt expectedreceipt confirmedship confirmedshipping confirmeddelivery wunschliefer bedarfs fälligkeits versand livraison livraisonprévue livraisonsouhaitée "+
				"échéance besoin entrega prevista requerida necesidad necessidade vencimiento vencimento", dateWord),
		dateWord+"ds day tag jour día",
		"week wk weekno weeknumber weekstart weekstarting weekcommencing weekending cw kw woche kalenderwoche semaine semana",
		"month yearmonth monat mois mes", "quarter bucket time timestamp periods t quartal trimestre",
		"orderdate start end finish début fin inicio "+paired("start end plannedstart plannedend auftrags bestell commande pedido", dateWord),
		"year", "created createdat createdon erdat "+paired("creation invoice posting transaction document sales sale purchase beleg rechnungs facture factura venta venda", dateWord))
	quantityNames = tiers(
		"quantity qty demand orderquantity orderqty orderedquantity orderedqty quantityordered qtyordered demandqty demandquantity forecast "+
			"menge bedarf anzahl quantité cantidad quantità aantal",
		quantityWord+"kwmeng productuomqty orderedsalesquantity orderdemand stückzahl nachfrage prognose besoin demande prévision demanda previsión pronóstico previsão "+
			paired(quantityWord, "required requested requirement forecast sales sold purchased item product lineitem toproduce tomanufacture "+
				"auftrags bestell bedarfs commandée demandée àproduire pedida pedido solicitada vendida produit producto produto artículo"),
		"units pieces pcs unitssold requirement stück unités unidades", "sales volume orders absatz ventes ventas vendas", "amount value")
	openNames      = tiers(paired(openWord, quantityWord) + joined("open", "orderqty orderquantity") + "stilltobedelivered deliverremainder resteàlivrer outstanding remaining open offen pendiente pendente")
	deliveredNames = tiers(paired(deliveredWord, quantityWord) + deliveredWord + "liefermenge")
	yearNames      = tiers("year jahr année año")
	monthNames     = tiers("month monat mois mes")
	dayNames       = tiers("day tag jour día")
	unitNames      = tiers("unit uom unitofmeasure unitofmeasurecode salesunit quantityunit einheit mengeneinheit unité unidad unidade")
	orderNames     = tiers("order salesorder document auftrag commande pedido " + paired("order salesorder document beleg auftrags commande pedido", codeWord+"referenz"))
	documentNames  = slices.Concat(orderNames, tiers("type art"))
	bareCodeNames  = tiers("no nr n")
	profitNames    = tiers("profit margin gewinn marge beneficio lucro")
	pastDueNames   = tiers("pastdue overdue backlog backorders backordered arrears late rückstand rückstände überfällig retard enretard arriéré retraso atrasado atrasados vencido atraso ematraso")
	placeNames     = tiers("warehouse location storagelocation plant site depot lager lagerort werk standort entrepôt magasin emplacement usine " +
		"almacén bodega planta centro armazém depósito")
	measureNames = tiers("measure measures keyfigure metric datarow kennzahl mesure indicateur medida indicador")
)

// Words that tell what an unknown heading or a cell is about.
var (
	particles     = tiers("d de du des del la l da do")
	lineWords     = tiers("line lines positionen zeilen auftragszeilen ligne lignes línea líneas linha linhas")
	itemWords     = tiers(itemWord)
	dateWords     = tiers(dateWord + "termin period week month")
	weekWords     = tiers("week wk cw kw woche semaine semana")
	quantityWords = tiers(quantityWord + "demand units bedarf demande demanda")
	keyWords      = tiers(codeWord + "line pos position row index order document invoice zip phone year ean auftrag beleg commande ligne pedido línea linha")
	moneyWords    = tiers("price amount value total subtotal cost rate tax taxes vat discount margin profit revenue weight eur usd " +
		"preis betrag wert umsatz rabatt gewicht prix montant remise poids precio importe valor descuento peso preço desconto")
	// traitWords head columns that describe an order or an item, and name neither.
	traitWords = tiers("customer client vendor supplier buyer salesperson user email company status state priority type category group family currency " +
		"unit uom note notes comment city country region kunde kunden lieferant einheit gruppe statut unité cliente estado unidad unidade fornecedor")
	// recordWords head dates on which nothing falls due.
	recordWords  = tiers("created creation modified updated changed paid payment zahlung paiement pago pagamento cancelled fulfilled invoice posting expiry erstellt geändert création")
	dueWords     = tiers("due delivery deliv required requested req need ship promised expected termin livraison entrega")
	paymentWords = tiers("payment payments zahlung paiement pago pagamento")
	openWords    = tiers("open outstanding remaining pending unfulfilled unshipped undelivered still offen offene restant restante pendiente pendente")
	stockWords   = tiers("stock inventory hand bestand estoque existencias inventario")
	priceWords   = tiers("price rate preis prix precio preço")
	statusWords  = tiers("status state statut état estado situação situación")
	cancelWords  = tiers("cancel cancelled canceled void voided rejected storniert abgesagt annulé annulée cancelado cancelada anulado anulada")
	doneWords    = tiers("closed complete completed done delivered shipped fulfilled invoiced erledigt geliefert abgeschlossen livré terminé entregado cerrado entregue concluído")
	typeWords    = tiers("type kind art belegart auftragsart tipo")
	// markNames head columns that only mark a row as void, unless they hold one of noWords.
	markNames = tiers("cancelled canceled iscancelled iscanceled isreturn storniert annulé cancelado " +
		"reasonforrejection rejectionreason absagegrund abgru")
	noWords     = tiers("0 00 no n false nein falsch non faux não falso")
	returnNames = tiers("return returns returnorder returnedorder salesreturn creditmemo creditnote refund retoure reklamation gutschrift retour avoir devolución devolução")
	supplyNames = tiers("purchase purchases purchaseorder receipt restock einkauf achat compra")
	// idleNames are rows that are no firm order of an item.
	idleNames = tiers("quote quotation quotationsent draft blanketorder gaccount charge angebot devis presupuesto cotización orçamento cotação")
	// measureWords stand beside the words of a measure.
	measureWords = tiers("gross closing opening ending beginning on scheduled customer firm total available order release releases plan units qty")
	// demandWords and otherWords name the measures of a planning grid.
	demandWords = tiers("demand forecast orders sale sales requirements requirement bedarf prognose absatz besoin besoins demande prévision demanda previsión ventas previsão vendas")
	otherWords  = tiers("actual actuals budget ist réel real production stock inventory supply receipts balance projected hand planned net produktion bestand zugang producción inventario produção estoque")
)

// The fields of a problem, and its tables.
var (
	spanWords = dayWord + weekWord + monthWord + periodWord + "h hrs hours workdays workingdays businessdays arbeitstage arbeitstagen werktage joursouvrés díashábiles diasúteis "
	// spans are the units of a lead time. The first that a heading has is meant.
	spans = []span{
		{"working days", tiers(workdayWord), 0}, {"days", tiers(dayWord), 1}, {"weeks", tiers(weekWord), 7}, {"months", tiers(monthWord), 365.25 / 12},
		{"hours", timeUnits["hours"], 1.0 / 24}, {"periods", tiers(periodWord), 0},
	}

	capacityNames = tiers("capacity availablecapacity kapazität capacité capacidad capaciteit capacidade",
		"availabletime timeavailable machinetime verfügbarestunden heuresdisponibles horasdisponibles horasdisponíveis "+
			joined("capacityper", "period day week month")+joined("available avail capacity availablecapacity machine", timeWords)+joined(timeWords, "available"),
		"available hours minutes stunden heures horas "+joined("hours hrs", "perperiod perweek permonth")+"weeklyhours wochenstunden")
	// plainCapacity are the names that mean capacity even among the demand.
	plainCapacity = capacityNames[:2]
	ownerNames    = tiers("owner firm company", "eigentümer propriétaire propietario proprietário")
	totalNames    = tiers("total totals grandtotal subtotal sum overall average avg mean ytd totalgénéral totalgeneral totalgeral soustotal " +
		"summe gesamt gesamtsumme gesamtergebnis zwischensumme insgesamt totaal totale somme suma итого всего 合计 总计 合計 합계")

	fieldNames = map[string]vocabulary{
		"usage": tiers("usage capacityusage capacityperunit unittime timeperunit runtime cycletime processingtime " +
			"stückzeit bearbeitungszeit taktzeit tempsunitaire tempscycle tiempounitario tiempociclo tempounitário tempociclo " +
			joined(timeWords, "perunit perpiece perpc unit piece pc") + joined("usage unittime timeperunit run runtime cycle cycletime processingtime", timeWords)),
		"setup_time": tiers("setuptime changeovertime rüstzeit tempsréglage tempschangement tiempopreparación tiempocambio tempopreparação temposetup " +
			joined("setup setuptime changeover changeovertime rüstzeit", timeWords) + joined(timeWords, "persetup")),
		"initial_stock": tiers("initialstock openingstock startingstock initialinventory openinginventory startinginventory "+
			"anfangsbestand stockinitial stockinicial inventarioinicial estoqueinicial", "stock onhand inventory bestand",
			paired("onhand", "stock inventory qty quantity")+"lagerbestand enstock existencias inventario estoque"),
		"unit_cost":      tiers("unitcost unitcosts productioncost costperunit variablecost stückkosten " + joined(costWord, "unitaire unitario production producción produção")),
		"setup_cost":     tiers("setupcost setupcosts changeovercost fixedcost rüstkosten " + joined(costWord, "lancement réglage preparación preparação setup")),
		"holding_cost":   tiers("holdingcost holdingcosts carryingcost storagecost inventorycost lagerkosten " + joined(costWord, "stockage possession almacenamiento armazenagem estocagem")),
		"backorder_cost": tiers("backordercost backordercosts backlogcost latecost latenesscost verzugskosten " + joined(costWord, "retard retraso atraso")),
		"lost_sale_cost": tiers("lostsalecost lostsalescost lostsalecosts fehlmengenkosten " + joined(costWord, "venteperdue ventaperdida vendaperdida")),
		"surplus_cost":   tiers("surpluscost surpluscosts scrapcost überschusskosten " + joined(costWord, "surplus excedente")),

		"min_lot": tiers("moq minlot minimumlot minorder minimumorder minbatch mindestlos mindestmenge mindestbestellmenge lotminimum lotminimal lotemínimo",
			paired(minimumWord, lotWord)+"quantitéminimalecommande cantidadmínimapedido quantidademínimapedido"),
		"max_lot": tiers("maxlot maximumlot maxorder maximumorder maxbatch höchstlos höchstmenge lotmaximum lotmaximal lotemáximo", paired(maximumWord, lotWord)),
		"lot_multiple": tiers("multiple lotmultiple ordermultiple multiplequantity quantitymultiple qtymultiple packsize packqty packquantity casepack orderincrement lotincrement roundingvalue " +
			"vielfaches rundungswert verpackungseinheit vpe valeurarrondi multiplelot colisage múltiplo múltiplolote lotemúltiplo valorredondeo valorarredondamento"),
		firstPeriod: tiers("firstperiod earliestperiod earlieststart ersteperiode frühesterstart premièrepériode primerperiodo primeiroperíodo"),
		lastPeriod:  tiers("lastperiod latestperiod lateststart letzteperiode spätesterstart dernièrepériode últimoperiodo"),
		leadTime:    tiers(leadWord, joined(leadWord, spanWords+joined("in en em", spanWords))),
		"safety_stock": tiers("safetystock safetystockqty safetystockquantity bufferstock sicherheitsbestand stocksécurité stockseguridad estoquesegurança stocksegurança",
			paired(minimumWord, "stock stocklevel inventory bestand estoque")),
		maxStock:         tiers("maxstock maximumstock höchstbestand maximalbestand stockmaximum stockmaximal stockmáximo estoquemáximo", paired(maximumWord, "stock stocklevel inventory bestand estoque")),
		"shortfall_cost": tiers("shortfallcost shortfallcosts safetystockpenalty unterdeckungskosten " + joined(costWord, "déficit sousstock")),
		// The first tier is dated by its row. The others may be an item's total.
		"receipts": tiers("receipts scheduledreceipts zugang zugänge festezugänge réceptions réceptionsprévues réceptionsprogrammées recepciones recepcionesprogramadas recebimentos recebimentosprogramados",
			"onorder intransit incoming encommande entránsito emtrânsito"),
		"overtime":      tiers(overtimeWord, joined(overtimeWord, timeWords+" capacity limit")+joined("max available", overtimeWord)),
		"overtime_cost": tiers("overtimecost overtimecosts overtimerate overtimecostperhour überstundenkosten mehrarbeitskosten " + joined(costWord, overtimeWord+"horaextra")),
	}

	// otherRules, and the first tier of each rule's names, mark a column to name in a warning if it is not read.
	otherRules = tiers("min max minqty maxqty minimumquantity maximumquantity quantitéminimale cantidadmínima quantidademínima " +
		"lotsize batchsize losgröße losgrösse taillelot tamañolote tamanholote " +
		"machine resource workcenter route maschine arbeitsplatz ressource máquina recurso " +
		"minstock minimumstock mindestbestand stockmínimo estoquemínimo safetydays safetytime reorderpoint reorderlevel reorderqty reorderquantity eoq meldebestand shelflife haltbarkeit duréevie vidaútil validade " +
		"yield scraprate ausschuss rendement merma")
	ruleNames = func() vocabulary {
		names := slices.Concat(otherRules, fieldNames[receiptsField.name], fieldNames[overtimeField.name])
		for _, f := range ruleFields {
			names = append(names, fieldNames[f.name][0])
		}
		return names
	}()

	resourceNames = tiers(resourceWord+paired(resourceWord, codeWord)+"arbpl", paired(resourceWord, nameWord), "line productionline linie ligne línea linha")
	routeNames    = tiers(routeWord+paired(routeWord, codeWord+nameWord), "version productionversion fertigungsversion method mode")
	// operationNames head the steps of a route, of which several may be on one machine.
	operationNames = tiers("op " + operationWord + paired(operationWord, codeWord+nameWord))
	arrivalNames   = tiers("eta arrival arrives ankunft arrivée llegada chegada " + paired("arrival receipt zugangs réception recepción recebimento", dateWord))
	receivedNames  = tiers(receivedWord+paired(receivedWord, quantityWord), deliveredWord+paired(deliveredWord, quantityWord))
	// passedWords stand for a last period that is over.
	passedWords = tiers(passed + " past expired abgelaufen passé pasado passado")

	// tableNames are the names of sheets and files, beside those of the costs.
	tableNames = map[string]vocabulary{
		"demand":   tiers("demand", "demands orders salesorders salesorder forecast forecasts bedarf", "aufträge demande commandes demanda pedidos"),
		"items":    tiers("items", "item products skus parts articles itemmaster artikel", "produkte produits artículos productos artigos produtos"),
		"capacity": tiers("capacity", "capacities kapazität capacité capacidad capacidade"),
		"pins":     tiers("pins"),
		"settings": tiers("settings"),
		"receipts": slices.Concat(fieldNames["receipts"], tiers("purchaseorders openpurchaseorders productionorders openproductionorders fertigungsaufträge "+
			"ordresfabrication órdenesfabricación ordensprodução")),
		// These may as well be the customers'.
		"open orders": tiers("openorders offenebestellungen commandesencours órdenesabiertas ordensabertas"),
		"resources":   tiers("resources machines workcenters workcentres ressourcen maschinen arbeitsplätze ressources recursos máquinas"),
		"routing":     tiers("routing routings routes arbeitsplan arbeitspläne gamme gammes ruta rutas roteiro roteiros"),
		"route_costs": tiers("routecosts"),
	}
)

// vagueNames are headings that may mean several fields, with the names that settle it.
var vagueNames = map[string]string{
	"setup": "setup_time or setup_cost", "setups": "setup_time or setup_cost", "changeover": "setup_time or setup_cost",
	"cost": "unit_cost, setup_cost or holding_cost", "costs": "unit_cost, setup_cost or holding_cost",
	"price": "unit_cost or lost_sale_cost", "unitprice": "unit_cost or lost_sale_cost",
	"time": "usage or setup_time", "hours": "usage or setup_time", "minutes": "usage or setup_time",
	"holding": "holding_cost", "storage": "holding_cost",
	"backorder": "backorder_cost", "penalty": "backorder_cost or lost_sale_cost",
	"min": "min_lot or safety_stock", "minqty": "min_lot or safety_stock", "minimumquantity": "min_lot or safety_stock",
	"max": "max_lot or max_stock", "maxqty": "max_lot or max_stock", "maximumquantity": "max_lot or max_stock",
	"lotsize": "min_lot, max_lot or lot_multiple", "batchsize": "min_lot, max_lot or lot_multiple",
}
