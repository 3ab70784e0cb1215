package org.flexhedra.web.pages;

/**
 * A stored file, as a page names it.
 *
 * @param purpose what it was given as
 * @param address that of the page which shows it
 */
public record FileLink(String purpose, String name, long bytes, String address) {
  public String size() {
    return bytes < 1000
        ? Words.counted((int) bytes, "byte")
        : bytes < 1_000_000 ? Words.amount(bytes / 1e3) + " kB" : Words.amount(bytes / 1e6) + " MB";
  }

  public String download() {
    return address + (address.contains("?") ? "&" : "?") + "download=true";
  }
}
