package org.flexhedra.formats.read;

import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.series.Quantity;

/** What a series is for. That decides which columns and units suit it. */
public enum SeriesKind {
  /** The price per kWh. */
  PRICES,
  /** The rise of the price per kWh, for each kW of load. */
  PRICE_SLOPE,
  /** Other load behind the same connection, in kW. */
  BASE_LOAD,
  /** The fleet power to follow, in kW. */
  SIGNAL,
  /** The most total load, in kW. */
  LIMIT,
  /** Production behind the connection, in positive kW. */
  GENERATION,
  /** What is paid for a kWh fed in. */
  EXPORT_PRICE,
  /** Other load on a circuit, in kW. */
  CIRCUIT_LOAD,
  /** A circuit's most load, in kW. */
  CIRCUIT_LIMIT,
  /** The most that the site may feed in, in positive kW. */
  EXPORT_LIMIT,
  /** The other load that really flowed in a replay, in kW. */
  ACTUAL_BASE_LOAD,
  /** The site's load that was bought ahead, in kW. */
  POSITION,
  /** What a kWh above the position costs. */
  BUY_PRICE,
  /** What a kWh below the position earns. */
  SELL_PRICE,
  /** Reserve that is sold, in kW. */
  RESERVE,
  /** What a kW of reserve earns in an hour. */
  RESERVE_PRICE;

  Quantity quantity() {
    return switch (this) {
      case PRICES ->
          new Quantity(ColumnMeaning.PRICE, "price", Option.PRICES_COLUMN, "price_per_kwh");
      case PRICE_SLOPE ->
          new Quantity(
              ColumnMeaning.SLOPE, "price slope", Option.PRICE_SLOPE_COLUMN, "price_slope");
      case BASE_LOAD ->
          new Quantity(ColumnMeaning.BASE_LOAD, "base load", Option.BASE_LOAD_COLUMN, "power_kw");
      case ACTUAL_BASE_LOAD ->
          new Quantity(
              ColumnMeaning.BASE_LOAD,
              "actual base load",
              Option.ACTUAL_BASE_LOAD_COLUMN,
              "power_kw");
      case POSITION ->
          new Quantity(ColumnMeaning.SIGNAL, "position", Option.POSITION_COLUMN, "position_kw");
      case BUY_PRICE ->
          new Quantity(
              ColumnMeaning.PRICE, "buy price", Option.BUY_PRICE_COLUMN, "buy_price_per_kwh");
      case SELL_PRICE ->
          new Quantity(
              ColumnMeaning.PRICE, "sell price", Option.SELL_PRICE_COLUMN, "sell_price_per_kwh");
      case RESERVE ->
          new Quantity(ColumnMeaning.SIGNAL, "reserve", Option.RESERVE_COLUMN, "reserve_kw");
      case RESERVE_PRICE ->
          new Quantity(
              ColumnMeaning.PRICE, "reserve price", Option.RESERVE_PRICE_COLUMN, "price_per_kw");
      case SIGNAL -> new Quantity(ColumnMeaning.SIGNAL, "signal", Option.SIGNAL_COLUMN, "power_kw");
      case LIMIT -> new Quantity(ColumnMeaning.LIMIT, "limit", Option.LIMIT_COLUMN, "power_kw");
      case EXPORT_LIMIT ->
          new Quantity(ColumnMeaning.LIMIT, "export limit", Option.EXPORT_LIMIT_COLUMN, "power_kw");
      case GENERATION ->
          new Quantity(
              ColumnMeaning.GENERATION, "generation", Option.GENERATION_COLUMN, "power_kw");
      case EXPORT_PRICE ->
          new Quantity(
              ColumnMeaning.PRICE, "export price", Option.EXPORT_PRICE_COLUMN, "price_per_kwh");
      case CIRCUIT_LOAD ->
          new Quantity(
              ColumnMeaning.BASE_LOAD, "circuit's load", Option.CIRCUIT_LOAD_COLUMN, "power_kw");
      case CIRCUIT_LIMIT ->
          new Quantity(
              ColumnMeaning.LIMIT, "circuit's limit", Option.CIRCUIT_LIMIT_COLUMN, "power_kw");
    };
  }
}
