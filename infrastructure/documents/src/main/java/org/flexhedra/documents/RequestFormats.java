package org.flexhedra.documents;

import java.time.ZoneId;
import java.util.function.Supplier;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.model.cars.SessionDefaults;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.options.HorizonOptions;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.internal.options.OfferOptions;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.internal.options.SizingOptions;
import org.flexhedra.formats.write.AnswerJson;
import org.flexhedra.service.Document;
import org.flexhedra.service.requests.AggregateQuestion;
import org.flexhedra.service.requests.OfferQuestion;
import org.flexhedra.service.requests.PlanQuestion;
import org.flexhedra.service.requests.ReplayQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/** Reads a request's options with the readers of the command line. */
public final class RequestFormats implements RequestDocuments {
  @Override
  public PlanQuestion plan(OptionValues options, ZoneId zone) {
    RunInputs inputs = RunInputs.ofRequest(zone);
    return new ReadPlanQuestion(options, new PlanOptions(options, inputs), inputs.notes());
  }

  @Override
  public OfferQuestion offer(OptionValues options, ZoneId zone) {
    RunInputs inputs = RunInputs.ofRequest(zone);
    return new ReadOfferQuestion(options, new OfferOptions(options, inputs), inputs.notes());
  }

  @Override
  public ReplayQuestion replay(OptionValues options, ZoneId zone) {
    return new ReadReplayQuestion(options, RunInputs.ofRequest(zone));
  }

  @Override
  public ReplayQuestion sizing(OptionValues options, ZoneId zone) {
    RunInputs inputs = RunInputs.ofRequest(zone);
    SizingOptions.tellOfUnusedLimit(options, inputs);
    return new ReadReplayQuestion(SizingOptions.ofReplays(options), inputs);
  }

  @Override
  public AggregateQuestion aggregate(OptionValues options, ZoneId zone) {
    return new WholeAggregate(new HorizonOptions(options, zone));
  }

  @Override
  public AggregateQuestion bounds(OptionValues options, ZoneId zone) {
    return new EnergyBounds(new HorizonOptions(options, zone));
  }

  @Override
  public SessionDefaults sessionDefaults(OptionValues options) {
    return ReadingOptions.defaults(options);
  }

  @Override
  public byte[] toJson(OptionValues options) {
    return JsonTree.write(options.byKey());
  }

  @Override
  public OptionValues planOptions(byte[] json) {
    return JsonTree.options(json, PlanOptions.OF_A_PLAN);
  }

  @Override
  public OptionValues offerOptions(byte[] json) {
    return JsonTree.options(json, OfferOptions.OF_AN_OFFER);
  }

  @Override
  public OptionValues replayOptions(byte[] json) {
    return JsonTree.options(json, SizingOptions.OF_A_SIZING);
  }

  private record WholeAggregate(HorizonOptions steps) implements AggregateQuestion {
    @Override
    public Horizon horizon(Supplier<Interval> stays) {
      return steps.forAggregate(stays);
    }

    @Override
    public StayRounding rounding() {
      return steps.rounding();
    }

    @Override
    public Document answer(Aggregate fleet) {
      return AggregateFile.of(fleet)::writeTo;
    }
  }

  private record EnergyBounds(HorizonOptions steps) implements AggregateQuestion {
    @Override
    public Horizon horizon(Supplier<Interval> stays) {
      return steps.forBounds(stays);
    }

    @Override
    public StayRounding rounding() {
      return steps.rounding();
    }

    @Override
    public Document answer(Aggregate fleet) {
      return AnswerJson.of(steps.bounds(fleet), steps.zone())::writeTo;
    }
  }
}
