package org.flexhedra.formats.read.internal.names;

/**
 * The vocabulary of column names: what a word can mean, and the words that mean it in English,
 * German, French, Dutch, Spanish and the Nordic languages. To teach the reader a name, add its
 * words here, in lower case and without accents. Compounds need no entry ({@code Ladebeginn} is
 * {@code lade} and {@code beginn}); a phrase is written as one word ({@code plugin}). A word may
 * have several meanings.
 */
public enum ColumnMeaning {
  /** The car is plugged in. */
  ARRIVAL(
      "arrival arrive arrived arrives arr eta plugin pluggedin plugged connect connected connection"
          + " checkin ankunft ankunfts eingesteckt einsteck anschluss angeschlossen verbunden"
          + " arrivee branchement connexion aankomst aangesloten ingeplugd llegada entrada conexion"
          + " ankomst tilkoblet tilkobling tilsluttet inkoppling ansluten saapuminen saapumis"
          + " inserted entry entered einfahrt"),
  /** The car is unplugged. */
  DEPARTURE(
      "departure depart departed departs dep etd leave leaves leaving deadline plugout pluggedout"
          + " unplug unplugged disconnect disconnected disconnection checkout abfahrt abfahrts"
          + " ausgesteckt aussteck absteck abgesteckt getrennt debranchement deconnexion vertrek"
          + " losgekoppeld uitgeplugd salida desconexion avreise avgang afgang avresa frakoblet"
          + " frakobling urkoppling lahto removed removal exit exited left abgezogen ausfahrt"
          + " debranche"),
  /** Something starts. */
  START(
      "start started starts starting begin begins from beginn anfang anfangs von ab gestartet debut"
          + " van vanaf gestart aanvang inicio inicial comienzo desde fra fran startet startad"
          + " borjan alku alkaa alkoi aloitus alkamis upphaf beginning hb"),
  /** Something ends. */
  END(
      "end ended ends ending stop stopped finish finished to until till ende bis beendet stopp fin"
          + " final eind einde tot gestopt beeindigd hasta slutt slut til stoppet avsluttet"
          + " avslutad loppu lopetus paattyy paattyi paattymis lok he complete completed completion"
          + " abgeschlossen termine"),
  /** A date. */
  DATE("date day datum tag jour dag fecha dia dato paiva paivamaara pvm dagsetning"),
  /** A time, with or without a date. */
  TIME(
      "time times timestamp stamp ts dt mtu epoch unix zeit uhrzeit zeitpunkt stempel heure"
          + " horodate horodatage temps tijd tijdstip hora tid tidspunkt tidpunkt klokkeslett"
          + " klokkeslaet klockslag aika klo kello timi clock"),
  /** An hour of the day, by its number. */
  HOUR("hour hours stunde heure uur hora timme tunti he hb hr"),
  /** A stretch of time, or its number in the day. */
  PERIOD("period interval slot periode zeitraum intervall periodo intervalo jakso"),
  /** Britain's half hours. */
  SETTLEMENT("settlement"),
  /** A time zone. */
  ZONE(
      "timezone tz utcoffset zeitzone fuseau tijdzone zonahoraria tidssone tidszone tidszon"
          + " aikavyohyke"),
  /** The days of the week on which a band applies. */
  DAYS(
      "days day weekday weekdays dow tage tag wochentag wochentage jours jour dagen dag dias dia"
          + " dager dage dagar paivat"),
  /** A length of time. */
  DURATION(
      "duration stay dwell minutes seconds dauer duree duur duracion varighet varighed kesto length"
          + " elapsed standzeit verweildauer"),
  /** Energy. */
  ENERGY(
      "energy consumption consumed usage volume energie verbrauch menge consommation consommee"
          + " verbruik energia consumo consumida energi forbruk forbrug forbrukning kulutus orka"
          + " import imported bezug"),
  /** Power. */
  POWER(
      "power pmax pmin load demand leistung last puissance vermogen belasting potencia carga effekt"
          + " teho afl"),
  /** The most. */
  MAX(
      "max maximum maximal maximale maximaal maxima maximo pmax peak rated nominal hochst nenn maks"
          + " maksimal maksimi"),
  /** The least. */
  MIN("min minimum minimal minimale minimaal minima minimo pmin mindest minste minsta minimi"),
  /** What was delivered. */
  DELIVERED(
      "delivered charged dispensed added geladen geladene delivree geleverd geleverde entregada"
          + " suministrada levert ladet laddad ladattu supplied transferred"),
  /** What was asked for. */
  REQUESTED(
      "requested required needed need demand target planned expected bedarf demandee gevraagd"
          + " solicitada behov desired ziel soll"),
  /** What a driver said of a time. */
  STATED(
      "stated estimated estimate est declared announced intended promised scheduled etd deadline"
          + " geplant geplante geplanter voraussichtlich voraussichtliche angegebene gewunschte"
          + " prevu prevue souhaite geplande verwacht verwachte gewenste prevista previsto estimada"
          + " planlagt forventet planerad"),
  /** A number or name that identifies. */
  ID(
      "id uid uuid identifier no nr number num ref reference nummer kennung identifiant numero"
          + " identificador tunnus pk mpan nmi ean"),
  /** A session. */
  SESSION(
      "session sessionno event cdr vorgang vorgangs sitzung sessie sesion okt sesjon sessions"
          + " istunto tapahtuma"),
  /** A charger's transaction. */
  TRANSACTION(
      "transaction transactionno transaktion transaktions transactie transaccion transaksjon"
          + " transaksjons"),
  /** A car. */
  VEHICLE(
      "vehicle car ev bus truck name plate vin fahrzeug kennzeichen auto vehicule voiture voertuig"
          + " kenteken vehiculo coche matricula bil kjoretoy fordon ajoneuvo"),
  /** A charger's outlet. */
  CONNECTOR("connector socket outlet stecker connecteur prise conector kontakt uttag liitin"),
  /** The number of phases. */
  PHASES("phases phase phasen fasen fases faser vaiheet"),
  /** Charging, as apart from being plugged in. */
  CHARGING(
      "charging charge lade ladung laden recharge laad carga recarga lading ladning ladd laddning"
          + " lataus"),
  /** A meter that counts on from session to session. */
  METER(
      "meter metre reading register cumulative lifetime odometer zahler zaehler stand kumuliert"
          + " compteur index releve contador lectura acumulada maler maaler matar matare stallning"
          + " mittari lukema counter accumulated cum totalizer zahlerstand meterstand"),
  /** What a battery or a line can hold. */
  CAPACITY(
      "capacity battery kapazitat batterie akku capacite capaciteit accu capacidad bateria"
          + " kapasitet kapacitet batteri pack size usable useable kapazitaet grosse groesse"
          + " taille"),
  /** Something else that only looks like a session's time, energy or power. */
  DECOY(
      "soc cost costs fee revenue saved savings avg average mean done idle full created updated"
          + " modified invoice billing reservation remaining mile km kosten betrag durchschnitt"
          + " durchschnittliche mittlere cout moyenne gemiddeld gemiddelde coste media kostnad"
          + " snitt"),
  /** A word that is true of any session's energy or power, and so changes nothing. */
  NEUTRAL(
      "ac dc active wirk electric electrical electricity elec strom stroom actual net netto"
          + " measured metered drawn used output input billed quantity qty cable kabel plug port"
          + " rating speed available allowed measurement for by with"),
  /** A device's rating, or the hours of peak demand: right for a power, wrong for an energy. */
  RATING("peak onpeak rated nominal nenn"),
  /** Power that is made, and not used. */
  GENERATION(
      "solar pv photovoltaic photovoltaik photovoltaique fotovoltaica generation generated"
          + " production produced yield wind inverter erzeugung erzeugt ertrag produktion"
          + " wechselrichter solaire opwek opwekking productie zonne generacion produccion"
          + " produksjon solcelle tuotanto"),
  /** Power that flows back. */
  OUTFLOW(
      "export exported feedin discharge discharged discharging v2g returned regen regenerated"
          + " einspeisung eingespeist entlade entladen entladung teruglevering injection decharge"
          + " injectie inyeccion injecao immissione surplus excedente"),
  /** Power that is used. */
  CONSUMPTION(
      "load demand consumption consumed usage import imported last verbrauch bezug consommation"
          + " verbruik consumo forbruk forbrug forbrukning kulutus offtake afname prelevement"
          + " soutirage prelievo"),
  /** A part of a session's energy, or what belongs to something other than the car. */
  ELSEWHERE(
      "offpeak night green renewable lost loss losses stored motor engine trip driving site"
          + " building house circuit transformer fuse standby auxiliary previous verlust verluste"),
  /** A sum or a mean over a day or longer. */
  LONG_TERM(
      "daily today weekly monthly yearly annual ytd mtd tages monats jahres heute vandaag"
          + " dagopbrengst aujourd journalier journaliere quotidienne hoy diario diaria idag"
          + " daglig"),
  /** One part of a price. */
  PRICE_PART(
      "loss losses congestion tax taxes vat fee fees surcharge markup levy component steuer mwst"
          + " entgelt btw tva moms"),
  /** A price with its parts. */
  INCLUSIVE("inc incl including inkl with gross brutto ttc"),
  /** A battery's state of charge. */
  STATE_OF_CHARGE("soc stateofcharge batterylevel chargelevel ladezustand ladestand akkustand"),
  /** Hundredths of a whole. */
  PERCENT("% percent percentage pct prozent"),
  /** The share of energy that reaches the battery. */
  EFFICIENCY("efficiency wirkungsgrad rendement eficiencia"),
  /** Electric current. */
  CURRENT("current amp amps ampere amperes amperage ladestrom stromstarke courant corriente"),
  /** Voltage. */
  VOLTAGE("voltage volt volts spannung tension spanning"),
  /** A measure that cannot be turned into kW or kWh, or a factor on one that can. */
  OTHER_MEASURE(
      "va kva mva vah kvah kvar mvar varh kvarh kj mj gj joule joules btu mmbtu therm therms kcal"
          + " hp bhp ah mah m3 twh pu thousand thousands million millions tenths tausend mio"),
  /** Electricity, as apart from other utilities. */
  ELECTRICITY(
      "electricity electric electrical elec strom elektrizitat elektrisch elektrische electricite"
          + " electrique stroom elektriciteit elektra electricidad electrica luz elektricitet"
          + " sahko"),
  /** What else is metered and billed. */
  UTILITY(
      "gas naturalgas erdgas aardgas gaz gass kaasu water wasser eau agua vann vand vatten vesi"
          + " heat districtheating fernwarme fernwaerme thermal warme waerme thermisch thermische"
          + " chaleur thermique warmte stadsverwarming calor termica varme lampo kaukolampo steam"
          + " dampf oil heizol fioul diesel propane lpg hydrogen"),
  /** What runs on electricity, though it is named after heat or water. */
  APPLIANCE("pump pumps pumpe pompe pomp bomba pumppu heater chauffe erhitzer bereder"),
  /** Sunlight on an area. */
  IRRADIANCE(
      "wm2 irraggiamento irradiance irradiation radiation insolation ghi dni dhi gti poa strahlung"
          + " einstrahlung bestrahlung rayonnement ensoleillement eclairement straling instraling"
          + " radiacion irradiancia irradiacion innstraling indstraling stralning instralning"
          + " sateily"),
  /** Power that does no work. */
  REACTIVE("reactive reactif reactiva reactief reaktiv blind"),
  /** The weather, and other states of a site or a grid. */
  AMBIENT(
      "weather temperature temp temperatur temperatuur temperatura humidity pressure cloud clouds"
          + " precipitation sunshine windspeed winddirection windgeschwindigkeit azimuth elevation"
          + " zenith frequency frequenz frequence hz powerfactor leistungsfaktor cosphi"
          + " capacityfactor"),
  /** A value at the moment of the export. */
  PRESENT(
      "present instant instantaneous momentary now live latest currentpower aktuell aktuelle"
          + " momentan momentane actuelle instantanee huidig huidige instantanea nuvarande"),
  /** A charging station. */
  STATION(
      "station charger chargepoint chargingpoint chargebox cp cpid evse wallbox ladepunkt ladesaule"
          + " borne laadpaal laadpunt cargador ladestasjon"),
  /** The time for which a car is parked. */
  PARKING("stay dwell parking parked park occupied occupancy standzeit verweildauer"),
  /** The time between the end of charging and the departure. */
  IDLE("idle overstay blocking blockier"),
  /** How a record stands. */
  STATUS("status state zustand statut estado"),
  /** A month, or some of them. */
  MONTH("month months monat monate mois maand maanden mes meses maned maneder manad kuukausi"),
  /** A part of the year. */
  SEASON("season seasons saison jahreszeit seizoen temporada sesong sasong"),
  /** A year. */
  YEAR("year jahr annee jaar ano vuosi"),
  /** A minute of the hour. */
  MINUTE("minute minuut minuto"),
  /** The dates between which a tariff holds. */
  VALIDITY("valid validity effective gultig geldig valable"),
  /** A price. */
  PRICE(
      "price prices rate tariff cost preis preise tarif prix prijs tarief precio tarifa pris hinta"
          + " verd rrp lmp lbmp"),
  /** The rise of a price with load. */
  SLOPE("slope steigung pente helling pendiente"),
  /** The other load behind a connection. */
  BASE_LOAD("base baseload grundlast basislast grunnlast"),
  /** A power to follow. */
  SIGNAL("signal setpoint target sollwert consigne signaal senal"),
  /** The most load. */
  LIMIT("limit cap grenze limite limiet grense graense grans raja"),
  /** A series' value, whatever it is. */
  VALUE("value wert valeur waarde valor verdi vaerdi varde arvo"),
  /** A value that is seldom the one wanted, when there is another. */
  SECOND_CHOICE(
      "export outgoing feedin exc excl excluding intraday einspeisung teruglevering alternative"),
  /** What tells several series in one table apart. */
  GROUP(
      "area pricearea biddingzone zone region mapcode paymentmethod gebiet gebotszone omrade"
          + " prisomrade alue"),
  /** ENTSO-E's number for an auction. */
  SEQUENCE("sequence"),
  /** A column that holds the unit or the currency. */
  UNIT(
      "unit units currency einheit wahrung unite devise eenheid valuta unidad moneda enhet enhed"
          + " yksikko"),
  /** A sum below the data. */
  TOTAL(
      "total totals subtotal sum summe gesamt insgesamt somme totaal som suma totalt summa ialt"
          + " yhteensa"),
  /** A unit of energy or power. */
  MEASURE(
      "wh kwh mwh gwh w kw mw gw watt watts kilowatt whr kwhr mwhr kilowatts kilowatthours"
          + " megawatt"),
  /** A currency, or a hundredth of one. */
  MONEY(
      "eur euro euros € gbp £ usd $ dkk nok sek isk chf pln czk huf ron bgn aud cad nzd kr p pence"
          + " penny ct cts cent cents centime centimes centimo centimos centen c ¢ ore oere rp"
          + " rappen snt jpy yen ¥ cny rmb inr ₹ brl mxn zar krw try uah sgd hkd ils rsd zl ft kc"
          + " lei gbx"),
  /** A word that adds nothing. */
  FILLER(
      "dayahead of the at on in per and local utc gmt cet cest mez mesz eet eest wet west bst el"
          + " grand valid delivery spot market amount der des und lokal de du d l la en del y af"
          + " av");

  private final String words;

  ColumnMeaning(String words) {
    this.words = words;
  }

  String words() {
    return words;
  }
}
