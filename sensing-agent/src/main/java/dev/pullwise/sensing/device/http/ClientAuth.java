package dev.pullwise.sensing.device.http;

/** How an OAuth client says who it is. RFC 6749, section 2.3, allows one way in each request. */
public enum ClientAuth {
  /**
   * The id and the secret in the {@code Authorization} header, which the RFC has every server
   * accept.
   */
  BASIC,
  /** The id, and any secret, in the form. */
  BODY,
  /** The header, and the id in the form as well, which some servers insist on. */
  BASIC_WITH_ID
}
