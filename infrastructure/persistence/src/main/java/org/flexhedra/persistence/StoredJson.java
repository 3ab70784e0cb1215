package org.flexhedra.persistence;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.IOException;
import java.io.UncheckedIOException;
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
import org.flexhedra.application.internal.control.SiteStation;
import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.MonthCosts;
import org.flexhedra.domain.internal.control.PastLoad;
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
import org.flexhedra.service.fleets.UploadFacts;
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

/** Records as JSON in a column, with their fields in snake_case. */
@RegisterForReflection(
    targets = {
      UploadFacts.class,
      UploadFacts.SkippedRow.class,
      Answers.class,
      KeptLog.class,
      Event.class,
      Event.Type.class,
      Feed.class,
      LiveCar.class,
      Clearing.class,
      ChargerState.class,
      ChargerState.Status.class,
      SentProfiles.class,
      SentProfiles.Profile.class,
      SentProfiles.Handover.class,
      Meter.Doubt.class,
      Uptake.class,
      Uptake.Oddity.class,
      Uptake.Streak.class,
      Uptake.Slowness.class,
      Uptake.Rest.class,
      SiteReports.class,
      TemporaryLimit.class,
      Activation.class,
      Activation.Terms.class,
      Activation.Baseline.class,
      Activation.Readings.class,
      Meter.class,
      Meter.Reading.class,
      Meter.Held.class,
      Meter.Period.class,
      CarFacts.class,
      CarFacts.Value.class,
      CarFacts.Guess.class,
      EventTimes.class,
      EventTimes.Entry.class,
      Alerts.class,
      Alert.class,
      Alert.Kind.class,
      CarUsage.class,
      Schedule.class,
      PowerSpan.class,
      PastLoad.class,
      PlannedLoad.class,
      SiteStep.class,
      SiteStep.Position.class,
      Overview.class,
      Overview.Month.class,
      Overview.OtherMoney.class,
      TightLimit.class,
      MonthCosts.class,
      Revision.class,
      Revision.Change.class,
      SiteStation.class,
      OcppVersion.class,
      Phases.class,
      Rotation.class,
      Station.class,
      Station.Registration.class,
      Station.Contact.class,
      Station.Fault.class,
      StationSettings.class,
      Abilities.class,
      ProfileRequest.Unit.class,
      Hardware.class,
      Hardware.Make.class,
      ChargerClock.class,
      Connector.class,
      ConnectorState.class,
      Stays.class,
      Stay.class,
      Stay.Transaction.class,
      Stay.Start.class,
      Stay.End.class,
      StayMeter.class,
      StayMeter.Moment.class,
      Register.class,
      Register.Value.class,
      StationMessage.class,
      StationMessage.Direction.class
    })
final class StoredJson {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private StoredJson() {}

  static String write(Record value) {
    try {
      return JSON.writeValueAsString(value);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  static <T extends Record> T read(String json, Class<T> type) {
    try {
      return JSON.readValue(json, type);
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }
}
