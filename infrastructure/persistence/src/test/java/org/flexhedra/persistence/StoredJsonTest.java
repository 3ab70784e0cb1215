package org.flexhedra.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.CarFacts;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.Clearing;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventTimes;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.LastStay;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.MonthCosts;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.PastPeak;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.internal.control.SiteStep;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.fleets.Answers;
import org.flexhedra.service.fleets.KeptLog;
import org.flexhedra.service.live.MonthCharge;
import org.flexhedra.service.live.Overview;
import org.flexhedra.service.live.PlannedLoad;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.stations.Abilities;
import org.flexhedra.service.stations.ChargerClock;
import org.flexhedra.service.stations.Connector;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.Hardware;
import org.flexhedra.service.stations.Register;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationMessage;
import org.flexhedra.service.stations.StationSettings;
import org.flexhedra.service.stations.Stay;
import org.flexhedra.service.stations.StayMeter;
import org.flexhedra.service.stations.Stays;
import org.junit.jupiter.api.Test;

/** What live fleets have in the database. If a record's names change, these must still be read. */
class StoredJsonTest {
  private static final List<PowerSpan> RUNS = List.of(new PowerSpan(1, 2, 3.5));
  private static final String STORED_RUNS = "[{'start':1,'end':2,'kw':3.5}]";
  private static final MonthCosts COSTS =
      new MonthCosts(1, 2, 3, 4, 5, 6, 7, 8, Map.of(9L, 10.0), List.of(), List.of());
  private static final String STORED_COSTS =
      "{'opened':1,'until':2,'month_end':3,'energy_kwh':4.0,'cost':5.0,'uncontrolled_cost':6.0,'peak_kw':7.0,'uncontrolled_peak_kw':8.0,'uncontrolled_kwh':{'9':10.0},'peaks':[],'uncontrolled_peaks':[]}";

  private static void assertStored(Record value, String json) {
    String stored = json.replace("RUNS", STORED_RUNS).replace('\'', '"');
    assertThat(StoredJson.read(stored, value.getClass())).isEqualTo(value);
    assertThat(StoredJson.write(value)).isEqualTo(stored);
  }

  @Test
  void eventsAndFactsAreReadWithoutTheNamesThatCameLater() {
    String event = "{'type':'ARRIVE','id':'a','time':1,'has_time':true,'fields':{'soc':'2.0'}}";
    assertThat(StoredJson.read(event.replace('\'', '"'), Event.class))
        .isEqualTo(new Event(Event.Type.ARRIVE, "a", 1, true, Map.of("soc", "2.0"), 0));
    String facts =
        "{'fields':{},'stay':2,'not_before':3,'arrived_at':4,'arrived_with':'hash','gone_at':5,'removed':true,'may_outstay':true,'heard_at':6}";
    assertThat(StoredJson.read(facts.replace('\'', '"'), CarFacts.class))
        .isEqualTo(
            new CarFacts(
                Map.of(),
                2,
                3,
                4,
                "hash",
                5,
                true,
                true,
                6,
                0,
                new EventTimes(List.of()),
                new CarFacts.Guess(Map.of(), 0)));
  }

  @Test
  void liveFleetsKeepTheirNames() {
    assertStored(
        new Event(Event.Type.ARRIVE, "a", 1, true, Map.of("soc", "2.0"), 2),
        "{'type':'ARRIVE','id':'a','time':1,'has_time':true,'fields':{'soc':'2.0'},'received_at':2}");
    assertStored(
        new LiveCar(
            "a",
            new CarFacts(
                Map.of("soc", new CarFacts.Value("2.0", 1, true)),
                2,
                3,
                4,
                "hash",
                5,
                true,
                true,
                6,
                7,
                new EventTimes(List.of(new EventTimes.Entry(Event.Type.LEAVE, 2, 1))),
                new CarFacts.Guess(Map.of("soc", new CarFacts.Value("3.0", 1, false)), 8)),
            new CarUsage(RUNS, 7, 8, 9),
            new Schedule(10, 11, 12, RUNS, 600, "terms", 14),
            13,
            true,
            List.of(new Clearing("hall", 14, 15, 16)),
            ChargerState.USUAL),
        "{'id':'a','facts':{'fields':{'soc':{'text':'2.0','time':1,'is_update':true}},'stay':2,'not_before':3,'arrived_at':4,'arrived_with':'hash','gone_at':5,'removed':true,'may_outstay':true,'heard_at':6,"
            + "'seen_at':7,'times':{'latest':[{'type':'LEAVE','stated':2,'counted':1}]},'guess':{'replaced':{'soc':{'text':'3.0','time':1,'is_update':false}},'leave_time':8}},"
            + "'usage':{'drawn':RUNS,'from':7,'offset_kwh':8.0,'read_at':9},'schedule':{'since':10,'until':11,'kept_kwh':12.0,'runs':RUNS,'lead_seconds':600,'terms':'terms','later_kwh':14.0,'planned':null},'profile_id':13,'is_filed':true,"
            + "'clearings':[{'station':'hall','profile_id':14,'revision':15,'planned_at':16}],"
            + "'charger':{'status':'OK','profiles':{'profiles':[],'may_have_none':false,'handover':null},'uptake':{'streak':null,'slowness':null,'rest':null,'overdrawn_kw':0.0}}}");
    assertStored(
        new Revision(1, 2, List.of(new Revision.Change("a", RUNS, RUNS)), List.of("b")),
        "{'number':1,'planned_at':2,'changes':[{'id':'a','before':RUNS,'after':RUNS}],'gone':['b']}");
    assertStored(
        new PastLoad(List.of(new SiteStep(1, 2, 3, 4, 5, Double.POSITIVE_INFINITY, 6, 7, 8)), null),
        "{'steps':[{'start':1,'end':2,'fleet_kwh':3.0,'base_kw':4.0,'generation_kw':5.0,'limit_kw':'Infinity','price':6.0,'export_price':7.0,'price_slope':8.0,'metered':null,'position':null}],'older_peak':null,'older_peaks':[]}");
    assertStored(new PastPeak("day", 1, 2), "{'charge':'day','second':1,'kw':2.0}");
    assertStored(
        new MonthCharge("day", 1, 2, 3),
        "{'name':'day','price_per_kw':1.0,'peak_kw':2.0,'uncontrolled_peak_kw':3.0}");
    assertStored(new SiteStep.Position(1, 2, 3), "{'kw':1.0,'buy_price':2.0,'sell_price':3.0}");
    assertStored(
        new Overview(
            1,
            2,
            new Overview.Month(
                3,
                4,
                true,
                "EUR",
                5,
                6,
                7,
                List.of(new Overview.OtherMoney("GBP", 8, 9, COSTS)),
                List.of()),
            COSTS,
            List.of(new TightLimit("row", 1, 2, 3, true, 4))),
        "{'cars':1,'at_risk':2,'month':{'until':3,'end':4,'has_prices':true,'currency':'EUR','energy_kwh':5.0,'cost':6.0,'saving':7.0,"
            + "'others':[{'currency':'GBP','cost':8.0,'saving':9.0,'costs':"
            + STORED_COSTS
            + "}],'charges':[]},'settled':"
            + STORED_COSTS
            + ",'tight_limits':[{'circuit':'row','from':1,'to':2,'enough_kw':3.0,'may_need_more':true,'enough_a':4.0}]}");
    assertStored(
        new Alerts(List.of(new Alert(Alert.Kind.IGNORED_EVENT, "a", "leave", "Why.", 1))),
        "{'items':[{'kind':'IGNORED_EVENT','id':'a','topic':'leave','message':'Why.','raised_at':1}]}");
    assertStored(
        new Feed("awattar", "DE", "", "EUR"),
        "{'market':'awattar','area':'DE','product':'','currency':'EUR'}");
  }

  @Test
  void whatASiteReportsKeepsItsNames() {
    assertStored(
        new ChargerState(
            ChargerState.Status.REFUSING,
            new SentProfiles(
                List.of(new SentProfiles.Profile(1, 2, RUNS, List.of())),
                true,
                new SentProfiles.Handover(3, 4, 5)),
            new Uptake(
                new Uptake.Streak(Uptake.Oddity.TOO_LITTLE, 3, 4, 5),
                new Uptake.Slowness(6, 0.5, true),
                new Uptake.Rest(7, 8),
                9)),
        "{'status':'REFUSING','profiles':{'profiles':[{'revision':1,'sent_at':2,'most':RUNS,'least':[]}],'may_have_none':true,'handover':{'second':3,'least_kw':4.0,'most_kw':5.0}},"
            + "'uptake':{'streak':{'oddity':'TOO_LITTLE','count':3,'since':4,'kw':5.0},'slowness':{'kw':6.0,'share':0.5,'is_proportional':true},'rest':{'until':7,'seconds':8},'overdrawn_kw':9.0}}");
    Meter meter =
        new Meter(
            "row",
            new Meter.Reading(
                1, 2, 3, List.of(4.0, 5.0, 6.0), 7, 8, Map.of("a", new Meter.Doubt(0, 9)), 10, 1),
            11,
            new Meter.Held(12, 13, 14, 1, 0.25),
            List.of(new Meter.Period(15, 16, 17, 18)),
            List.of(new Meter.Period(19, 20, 21, 22)),
            List.of());
    assertStored(
        new SiteReports(
            List.of(meter),
            List.of(new TemporaryLimit("grid", "row", 1, 2, 3, 4)),
            5,
            List.of(),
            Map.of("bus", new LastStay(1, 2, 3))),
        "{'meters':[{'circuit':'row','last':{'stated_at':1,'heard_at':2,'total_kw':3.0,'amps':[4.0,5.0,6.0],'forecast_kw':7.0,'least_other_kw':8.0,'doubts':{'a':{'least_kw':0.0,'most_kw':9.0}},'other_kw':10.0,'cars_read_at':1},"
            + "'gap_seconds':11,'held':{'kw':12.0,'lower_kw':13.0,'lower_since':14,'dropped_at':1,'margin_kw':0.25},'hours':[{'start':15,'seconds':16,'mean_kw':17.0,'most_other_kw':18.0}],"
            + "'steps':[{'start':19,'seconds':20,'mean_kw':21.0,'most_other_kw':22.0}],'lines':[]}],"
            + "'limits':[{'id':'grid','circuit':'row','start':1,'end':2,'limit_kw':3.0,'stated_at':4}],'unplanned':5,'activations':[],'last_stays':{'bus':{'arrival':1,'end':2,'return_kwh':3.0}}}");
    assertStored(
        new PlannedLoad(1, 2, 3, RUNS, List.of(), RUNS),
        "{'start':1,'end':2,'step_seconds':3,'load_kw':RUNS,'limit_kw':[],'position_kw':RUNS}");
    assertStored(
        new Activation(
            new Activation.Terms("a", 1, 2, -3, 4.0, 5),
            new Activation.Baseline(6, 7, RUNS, true),
            RUNS,
            true,
            RUNS,
            List.of(new Activation.Readings(8, 9, 10))),
        "{'terms':{'id':'a','start':1,'end':2,'change_kw':-3.0,'rebound_kw':4.0,'stated_at':5},'baseline':{'start':6,'end':7,'kw':RUNS,'is_position':true},"
            + "'promised_kw':RUNS,'is_answered':true,'scheduled_kw':RUNS,'readings':[{'start':8,'count':9,'mean_kw':10.0}]}");
    assertThat(StoredJson.read("{\"meters\":[],\"limits\":[]}", SiteReports.class))
        .isEqualTo(SiteReports.NONE);
    assertThat(
            Stream.<Enum<?>[]>of(
                    ChargerState.Status.values(), Uptake.Oddity.values(), Event.Type.values())
                .flatMap(Stream::of)
                .map(Enum::name))
        .contains(
            "OK",
            "OFFLINE",
            "REFUSING",
            "FULL",
            "NOTHING",
            "TOO_LITTLE",
            "TOO_MUCH",
            "METER",
            "LIMIT",
            "ACTIVATE");
  }

  @Test
  void stationsKeepTheirNames() {
    UUID id = new UUID(0, 1);
    Abilities abilities = new Abilities(ProfileRequest.Unit.A, 2, true);
    Register register = new Register(1, new Register.Value(2, 3, 4), null);
    Stay stay =
        new Stay(
            1,
            2,
            new Stay.Transaction("t", true, "card", true),
            new Stay.Start(3, 4, 5.0),
            new Stay.End(6, 7, true),
            new StayMeter(register, register, 8, new StayMeter.Moment(9, 10.0, 11.0), 3, 2, 1),
            Map.of("soc", "2.0"));
    Station station =
        new Station(
            new Station.Registration(id, id, id, "a", "hash"),
            new StationSettings(1, Phases.ONE, Rotation.of("L2"), "row", 2, 3, abilities),
            4,
            new Station.Contact(id, id, 5),
            new Hardware(
                OcppVersion.V2_1,
                new Hardware.Make("v", "m", "f"),
                abilities,
                abilities,
                6.0,
                new ChargerClock(7, 8, 9)),
            List.of(new Connector(1, id, ConnectorState.FAULTED, "e")),
            new Stays(List.of(stay), 1),
            new Station.Fault(10, "text"));

    assertStored(
        station,
        ("{'registration':{'key':ID,'tenant_id':ID,'fleet_id':ID,'id':'a','password_hash':'hash'},"
             + "'settings':{'max_power_kw':1.0,'phases':'ONE','rotation':{'lines':[1]},'circuit':'row','fallback_kw':2.0,'connectors':3,'overrides':ABLE},"
             + "'edits':4,'contact':{'connection':ID,'replica':ID,'since':5},"
             + "'hardware':{'version':'V2_1','make':{'vendor':'v','model':'m','firmware':'f'},'said':ABLE,'found':ABLE,'default_kw':6.0,'clock':{'lag':7,'suspected_lag':8,'suspected_since':9}},"
             + "'connectors':[{'number':1,'driver_secret':ID,'state':'FAULTED','error':'e'}],"
             + "'stays':{'all':[{'number':1,'connector':2,'transaction':{'id':'t','is_named':true,'card':'card','is_allowed':true},'start':{'stated_at':3,'at':4,'register_kwh':5.0},'end':{'stated_at':6,'at':7,'is_reported':true},"
             + "'meter':{'imported':REGISTER,'exported':REGISTER,'read_at':8,'moment':{'at':9,'power_kw':10.0,'soc':11.0},'most_phases':3,'phase_readings':2,'most_at_once':1},'needs':{'soc':'2.0'}}],'last_number':1},"
             + "'last_error':{'time':10,'text':'text'}}")
            .replace("ID", "'" + id + "'")
            .replace("ABLE", "{'unit':'A','max_periods':2,'relative':true}")
            .replace(
                "REGISTER",
                "{'total_kwh':1.0,'last':{'kwh':2.0,'stated_at':3,'heard_at':4},'doubted':null}"));
    assertStored(
        station.forPlans(),
        "{'id':'a','version':'V2_1','in_amps':true,'max_periods':2,'max_power_kw':1.0,'circuit':'row','phases':'ONE','rotation':{'lines':[1]},'connectors':1,'fallback_kw':6.0,'stated_fallback_kw':2.0}");
    assertStored(
        new StationMessage(1, StationMessage.Direction.TO_CHARGER, "a", "t"),
        "{'time':1,'direction':'TO_CHARGER','action':'a','text':'t'}");
  }

  @Test
  void meterThatWasStoredWithoutLinesHasNone() {
    assertThat(StoredJson.read("{\"circuit\":\"row\"}", Meter.class).lines()).isEmpty();
  }

  /** A native image can read and write only the types that are listed for it. */
  @Test
  void everyPartOfAStoredRecordIsRegisteredForReflection() {
    List<Class<?>> registered =
        List.of(StoredJson.class.getAnnotation(RegisterForReflection.class).targets());
    assertThat(
            registered.stream()
                .filter(Class::isRecord)
                .flatMap(type -> Stream.of(type.getRecordComponents()))
                .flatMap(part -> classesIn(part.getGenericType()))
                .filter(type -> type.getName().startsWith("org.flexhedra")))
        .isNotEmpty()
        .isSubsetOf(registered);
  }

  private static Stream<Class<?>> classesIn(java.lang.reflect.Type type) {
    return type instanceof ParameterizedType generic
        ? Stream.of(generic.getActualTypeArguments()).flatMap(StoredJsonTest::classesIn)
        : Stream.of((Class<?>) type);
  }

  @Test
  void overviewOfAnEarlierReleaseHasOneCurrencyAndNoTightLimits() {
    String stored =
        "{'cars':1,'at_risk':2,'month':{'until':3,'end':4,'has_prices':true,'currency':'EUR','energy_kwh':5.0,'cost':6.0,'saving':7.0},'settled':"
            + STORED_COSTS.replace(",'peaks':[],'uncontrolled_peaks':[]", "")
            + "}";
    assertThat(StoredJson.read(stored.replace('\'', '"'), Overview.class))
        .isEqualTo(
            new Overview(
                1,
                2,
                new Overview.Month(3, 4, true, "EUR", 5, 6, 7, List.of(), List.of()),
                COSTS,
                List.of()));
  }

  @Test
  void pastOfAnEarlierReleaseHasNoPeaksOfNamedCharges() {
    assertThat(StoredJson.read("{\"steps\":[],\"older_peak\":null}", PastLoad.class))
        .isEqualTo(PastLoad.NONE);
  }

  @Test
  void carOfAnEarlierReleaseHasNoLeadAndNothingToClear() {
    String stored =
        "{'id':'a','schedule':{'since':10,'until':11,'kept_kwh':12.0,'runs':[],'terms':'terms'},'profile_id':13}";
    LiveCar car = StoredJson.read(stored.replace('\'', '"'), LiveCar.class);
    assertThat(car.schedule()).isEqualTo(new Schedule(10, 11, 12, List.of(), 0, "terms", 0));
    assertThat(car.clearings()).isEmpty();
  }

  @Test
  void logsAndTheirAnswersKeepTheirNames() {
    assertStored(
        new KeptLog(
            new UUID(0, 1),
            true,
            "log.csv",
            2,
            3,
            new Answers("hash", List.of("circuit=Row"), Map.of("decimal", "comma"))),
        "{'id':'00000000-0000-0000-0000-000000000001','is_history':true,'name':'log.csv','bytes':2,'uploaded_at':3,"
            + "'answers':{'header':'hash','columns':['circuit=Row'],'options':{'decimal':'comma'}}}");
  }
}
