package org.flexhedra.persistence;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.internal.live.MonthCosts;
import org.flexhedra.domain.internal.live.PastLoad;
import org.flexhedra.domain.internal.live.Schedule;
import org.flexhedra.domain.internal.live.SiteStep;
import org.flexhedra.domain.internal.live.Usage;
import org.flexhedra.formats.internal.live.Event;
import org.flexhedra.service.fleets.Answers;
import org.flexhedra.service.fleets.KeptLog;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.live.Alert;
import org.flexhedra.service.live.Alerts;
import org.flexhedra.service.live.CarFacts;
import org.flexhedra.service.live.Clearing;
import org.flexhedra.service.live.EventTimes;
import org.flexhedra.service.live.LiveCar;
import org.flexhedra.service.live.Overview;
import org.flexhedra.service.live.Revision;
import org.flexhedra.service.live.TightLimit;
import org.flexhedra.service.prices.Feed;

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
      CarFacts.class,
      CarFacts.Value.class,
      CarFacts.Guess.class,
      EventTimes.class,
      EventTimes.Entry.class,
      Alerts.class,
      Alert.class,
      Alert.Kind.class,
      Usage.class,
      Schedule.class,
      Piece.class,
      PastLoad.class,
      SiteStep.class,
      Overview.class,
      Overview.Month.class,
      Overview.OtherMoney.class,
      TightLimit.class,
      MonthCosts.class,
      Revision.class,
      Revision.Change.class
    })
final class StoredJson {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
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
