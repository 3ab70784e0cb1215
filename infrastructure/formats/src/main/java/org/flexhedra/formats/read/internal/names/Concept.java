package org.flexhedra.formats.read.internal.names;

/**
 * The vocabulary of column names: what a word can mean, and the words that mean it in English,
 * German, French, Dutch, Spanish and the Nordic languages. To teach the reader a name, add its
 * words here, in lower case and without accents. Compounds need no entry ({@code Ladebeginn} is
 * {@code lade} and {@code beginn}); a phrase is written as one word ({@code plugin}). A word may
 * have several meanings.
 */
public enum Concept {
  /** The car is plugged in. */
  ARRIVAL(
      "arrival arrive arrived arrives arr eta plugin pluggedin plugged connect connected connection"
          + " checkin ankunft ankunfts eingesteckt einsteck anschluss angeschlossen verbunden"
          + " arrivee branchement connexion aankomst aangesloten ingeplugd llegada entrada conexion"
          + " ankomst tilkoblet tilkobling tilsluttet inkoppling ansluten saapuminen saapumis"),
  /** The car is unplugged. */
  DEPARTURE(
      "departure depart departed departs dep etd leave leaves leaving deadline plugout pluggedout"
          + " unplug unplugged disconnect disconnected disconnection checkout abfahrt abfahrts"
          + " ausgesteckt aussteck absteck abgesteckt getrennt debranchement deconnexion vertrek"
          + " losgekoppeld uitgeplugd salida desconexion avreise avgang afgang avresa frakoblet"
          + " frakobling urkoppling lahto"),
  /** Something starts. */
  START(
      "start started starts starting begin begins from beginn anfang anfangs von ab gestartet debut"
          + " van vanaf gestart aanvang inicio inicial comienzo desde fra fran startet startad"
          + " borjan alku alkaa alkoi aloitus alkamis upphaf"),
  /** Something ends. */
  END(
      "end ended ends ending stop stopped finish finished to until till ende bis beendet stopp fin"
          + " final eind einde tot gestopt beeindigd hasta slutt slut til stoppet avsluttet"
          + " avslutad loppu lopetus paattyy paattyi paattymis lok"),
  /** A date. */
  DATE("date day datum tag jour dag fecha dia dato paiva paivamaara pvm dagsetning"),
  /** A time, with or without a date. */
  TIME(
      "time times timestamp stamp ts dt mtu epoch unix zeit uhrzeit zeitpunkt stempel heure"
          + " horodate horodatage temps tijd tijdstip hora tid tidspunkt tidpunkt klokkeslett"
          + " klokkeslaet klockslag aika klo kello timi"),
  /** An hour of the day, by its number. */
  HOUR("hour hours stunde heure uur hora timme tunti"),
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
  DURATION("duration stay dwell minutes seconds dauer duree duur duracion varighet varighed kesto"),
  /** Energy. */
  ENERGY(
      "energy consumption consumed usage volume energie verbrauch menge consommation consommee"
          + " verbruik energia consumo consumida energi forbruk forbrug forbrukning kulutus orka"),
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
          + " suministrada levert ladet laddad ladattu"),
  /** What was asked for. */
  REQUESTED(
      "requested required needed need demand target planned expected bedarf demandee gevraagd"
          + " solicitada behov"),
  /** A number or name that identifies. */
  ID(
      "id uid uuid identifier no nr number num ref reference nummer kennung identifiant numero"
          + " identificador tunnus"),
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
          + " mittari lukema"),
  /** What a battery or a line can hold. */
  CAPACITY(
      "capacity battery kapazitat batterie akku capacite capaciteit accu capacidad bateria"
          + " kapasitet kapacitet batteri"),
  /** Something else that only looks like a session's time, energy or power. */
  DECOY(
      "soc cost costs fee revenue saved savings avg average mean done idle full created updated"
          + " modified invoice billing reservation remaining mile km kosten betrag durchschnitt"
          + " durchschnittliche mittlere cout moyenne gemiddeld gemiddelde coste media kostnad"
          + " snitt"),
  /** A price. */
  PRICE(
      "price prices rate tariff cost preis preise tarif prix prijs tarief precio tarifa pris hinta"
          + " verd"),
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
  SECOND_CHOICE("export outgoing feedin exc excl excluding intraday einspeisung teruglevering"),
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
  MEASURE("wh kwh mwh gwh w kw mw gw watt watts kilowatt"),
  /** A currency, or a hundredth of one. */
  MONEY(
      "eur euro euros € gbp £ usd $ dkk nok sek isk chf pln czk huf ron bgn aud cad nzd kr p pence"
          + " penny ct cts cent cents centime centimes centimo centimos centen c ¢ ore oere rp"
          + " rappen snt"),
  /** A word that adds nothing. */
  FILLER(
      "dayahead of the at on in per and local utc gmt cet cest mez mesz eet eest wet west bst el"
          + " grand valid delivery spot market amount der des und lokal de du d l la en del y af"
          + " av");

  private final String words;

  Concept(String words) {
    this.words = words;
  }

  String words() {
    return words;
  }
}
