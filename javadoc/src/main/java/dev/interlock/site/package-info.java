/**
 * Builds the site: the API, the manual, the source, and the table that matches the guarantees with
 * their tests. {@link dev.interlock.site.Site} has the steps.
 */
@NullMarked
package dev.interlock.site;

import org.jspecify.annotations.NullMarked;
